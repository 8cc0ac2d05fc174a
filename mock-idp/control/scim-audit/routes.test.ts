import { expect, test } from 'vitest';
import { scimMock } from '../../api/scim/testing/scim-mock.ts';
import { SANDBOX_HEADER } from '../../core/sandbox/sandbox-names.ts';

async function stage() {
  const { fetch, control, server } = await scimMock();
  const { sandbox: own } = await control.createSandbox();
  const call = async (method: string, path: string, body?: object, sandbox = own) => {
    const headers = { [SANDBOX_HEADER]: sandbox, 'content-type': 'application/json' };
    return (await fetch(`/_mock/scim-audit${path}`, { method, headers, body: JSON.stringify(body) })).json();
  };
  return { call, server };
}

test('starts once, in a sandbox that is not the default, for an app that has scim', async () => {
  const { call, server } = await stage();
  expect(await call('POST', '', { app: 900 }, 'default')).toMatchObject({ reason: 'sandbox-in-use' });
  expect(await call('POST', '', { app: 'Expenses' })).toMatchObject({ reason: 'bad-input' });
  expect(await call('GET', '/read?kind=Users&id=1')).toMatchObject({ reason: 'no-scim-audit' });
  expect(await call('DELETE', '')).toMatchObject({ reason: 'no-scim-audit' });
  expect(await call('POST', '', { app: 900 })).toMatchObject({ url: server.url });
  expect(await call('POST', '', { app: 900 })).toMatchObject({ reason: 'sandbox-in-use' });
  expect(server.calls()).toEqual([]);
});

test('reads only users and groups under the base URL', async () => {
  const { call, server } = await stage();
  await call('POST', '', { app: 900 });
  for (const query of ['kind=Users&id=..', 'kind=Schemas&id=1', 'kind=Users', 'kind=Users&id=1&name=a'])
    expect(await call('GET', `/read?${query}`)).toMatchObject({ reason: 'bad-input' });
  expect(await call('GET', '/read?kind=Users&id=../a?b')).toMatchObject({ status: 404 });
  expect(server.calls()).toEqual(['GET /Users/..%2Fa%3Fb']);
});
