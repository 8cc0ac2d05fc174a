// Calls a tenant through OneLogin's own SDK, in a process that trusts the mock's certificate.
import { Client } from '@onelogin/sdk';

const baseURL = process.argv[2];

// With no `region`, the SDK has no host to fall back to: it throws when `baseURL` is missing.
const connect = (clientSecret) =>
  new Client({ baseURL, clientID: 'api-client', clientSecret, timeout: 20_000 });

async function main() {
  const { appsRepository: apps, resourceRepository: resources, client } = connect('api-secret');
  const result = {
    apps: (await apps.Query()).data,
    samlApps: (await apps.Query({ auth_method: 2, name: '*s*' })).data,
    secondPage: (await apps.Query({ limit: 3, page: 2 })).data,
    app: (await apps.FindByID(1004)).data,
    users: (await resources.Query({ url: '/api/2/users', data: { email: '*@globex.example' } })).data,
    roles: (await client.Do({ method: 'get', url: '/api/1/roles' })).data,
    missing: (await client.Do({ method: 'get', url: '/api/2/apps/1' })).data,
    wrongSecret: (await connect('wrong').client.Do({ method: 'get', url: '/api/2/apps' })).data,
  };
  const write = async (url, data, id) => (await resources.WriteResource({ url, data, id })).data;
  const { id } = await write('/api/2/users', { username: 'joiner', email: 'joiner@acme.example' });
  const role = await write('/api/2/roles', { name: 'Audit', users: [id], apps: [1008] });
  const read = (await resources.ReadResource({ url: '/api/2/users', id })).data;
  const updated = await write('/api/2/users', { ...read, title: 'Auditor' }, id);
  const duplicate = (await client.Do({ method: 'post', url: '/api/2/roles', data: { name: 'Audit' } })).data;
  await resources.DestroyResource({ url: '/api/2/users', id });
  const roleAfterDelete = (await resources.ReadResource({ url: '/api/2/roles', id: role.id })).data;
  Object.assign(result, { role, updated, duplicate, roleAfterDelete });
  // The SDK logs to standard output too, so the result is the last line.
  console.log(JSON.stringify(result));
}

void main();
