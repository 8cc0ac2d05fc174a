import { expect, test } from 'vitest';
import { relyingParty } from '../../../app-types/oidc/testing/relying-party.ts';
import { parseConfig } from '../../../config/parse.ts';
import { replaceWorld } from '../../../core/directory/replace-world.ts';
import { buildWorld } from '../../../core/directory/world.ts';
import { demoConfig, HUB, testMock } from '../../../testing/test-mock.ts';
import { apiClient } from '../../testing/api-client.ts';
import { writesApi } from '../../testing/writes.ts';

const PAYROLL = 1008;
const ids = (items) => items.map(({ id }) => id);
const payrollUsers = async (api) => ids((await api.get(`/api/2/apps/${PAYROLL}/users`)).body);

test('a new role gives its users its apps at once', async () => {
  const api = await writesApi();
  const role = { name: 'Audit', apps: [PAYROLL], users: [101], admins: [102] };
  expect(await api.post('/api/2/roles', role)).toMatchObject({ status: 201, body: { id: 4 } });
  expect(await api.read('/api/2/roles/4')).toEqual({ id: 4, ...role });
  expect(await payrollUsers(api)).toEqual([101, 102]);
});

test('an update replaces the lists that it sends, and takes back what was read', async () => {
  const api = await writesApi();
  expect((await api.put('/api/2/roles/2', { users: [101, 103] })).body).toEqual({ id: 2 });
  const role = await api.read('/api/2/roles/2');
  expect(role).toMatchObject({ name: 'Finance', users: [101, 103], apps: [PAYROLL] });
  expect((await api.unchangedBy('PUT', '/api/2/roles/2', role)).status).toBe(200);
});

test.each([
  ['users', [101, 102, 103], [102, 103]],
  ['admins', [101, 103], [103]],
])('%s are added and removed', async (list, afterAdding, afterRemoving) => {
  const api = await writesApi();
  const path = `/api/2/roles/2/${list}`;
  expect((await api.post(path, [101, 103, 101])).body).toEqual([{ id: 101 }, { id: 103 }]);
  expect(ids(await api.read(path))).toEqual(afterAdding);
  expect((await api.call('DELETE', path, [101])).status).toBe(204);
  expect(ids(await api.read(path))).toEqual(afterRemoving);
});

test('a renamed role keeps its users, apps and admins, and new accounts get it', async () => {
  const api = await writesApi();
  await api.post('/api/2/roles/1/admins', [102]);
  const before = await api.read('/api/2/roles/1');
  await api.put('/api/2/roles/1', { name: 'Crew' });
  expect(await api.read('/api/2/roles/1')).toEqual({ ...before, name: 'Crew' });
  const rp = await relyingParty(api.mock);
  await rp.browser.open(rp.url({ login_hint: 'new.user@globex.example' }));
  const tokens = await rp.redeem((await rp.browser.submit({ password: 'launch-path-demo' })).url);
  expect(await api.read(`/api/2/users/${tokens.claims().sub}/roles`)).toEqual([1]);
  expect(JSON.stringify((await api.exported()).tenants.hub)).not.toContain('"Staff"');
});

test.each([
  ['DELETE', '/api/2/roles/2', undefined],
  ['PUT', '/api/2/roles/2/apps', []],
])(
  'after %s %s, an app with no role is open to nobody, also in the exported config',
  async (method, path, body) => {
    const api = await writesApi();
    await api.call(method, path, body);
    expect(await payrollUsers(api)).toEqual([]);
    const browser = api.mock.browser();
    await browser.open(`${HUB}/start/${PAYROLL}`);
    expect((await browser.signIn('local.user')).status).toBe(403);
    const config = await api.exported();
    expect(await payrollUsers(await apiClient(testMock((draft) => Object.assign(draft, config))))).toEqual(
      [],
    );
    expect((await api.put('/api/2/roles/1/apps', [PAYROLL])).body).toEqual([{ id: PAYROLL }]);
    expect(await payrollUsers(api)).toContain(101);
  },
);

test("a deleted role's name and id give nothing to a new role", async () => {
  const api = await writesApi();
  await api.post('/api/2/roles/2/admins', [101]);
  expect((await api.call('DELETE', '/api/2/roles/2')).status).toBe(204);
  expect((await api.get('/api/2/roles/2')).status).toBe(404);
  await api.post('/api/2/roles', { name: 'Finance' });
  expect(await api.read('/api/2/roles/4')).toEqual({
    id: 4,
    name: 'Finance',
    apps: [],
    users: [],
    admins: [],
  });
});

test.each([
  ['~', true],
  ['!~', false],
])(
  'a hook whose condition is %s a deleted role is exported with disabled: %s',
  async (operator, disabled) => {
    const api = await writesApi(({ tenants }) => {
      tenants.hub.hooks = [{ function: btoa('1'), conditions: [{ source: 'roles', operator, value: 1 }] }];
    });
    await api.call('DELETE', '/api/2/roles/1');
    expect((await api.exported()).tenants.hub.hooks).toMatchObject([{ conditions: [], disabled }]);
  },
);

test('a user whom a reload adds follows the roles that were renamed or deleted', async () => {
  const api = await writesApi();
  await api.put('/api/2/roles/1', { name: 'Crew' });
  await api.call('DELETE', '/api/2/roles/2');
  const config = demoConfig(({ tenants }) =>
    tenants.hub.users.push({ id: 200, username: 'late', roles: ['Staff', 'Finance'] }),
  );
  replaceWorld(api.mock.runtime, buildWorld(config));
  expect(parseConfig(await api.exported()).tenants.hub.users.at(-1).roles).toEqual(['Crew']);
});

test.each([
  ['POST', '', {}, 422, 'name is required'],
  ['POST', '', { name: ' ' }, 422, "name can't be blank"],
  ['POST', '', { name: 'Staff' }, 422, 'Validation failed: Name has already been taken'],
  ['POST', '', { name: 'A', members: [] }, 400, 'unknown attribute: members'],
  [
    'POST',
    '',
    { name: 'A', users: [101], apps: [9] },
    422,
    'The associated App with ID 9 could not be found',
  ],
  ['PUT', '/1', { name: 'Finance' }, 422, 'Name has already been taken'],
  ['PUT', '/1', { name: 'Crew', users: [], admins: [9] }, 422, 'User with ID 9'],
  ['PUT', '/1', { id: 2 }, 422, 'id cannot be set'],
  ['PUT', '/1/apps', [PAYROLL, 9], 422, 'App with ID 9'],
  ['POST', '/2/users', [101, 9], 422, 'User with ID 9'],
  ['DELETE', '/2/users', { user_id: [102] }, 400, 'Expected array in request'],
])('%s /api/2/roles%s with %j changes nothing', async (method, path, sent, statusCode, message) => {
  const { body } = await (await writesApi()).unchangedBy(method, `/api/2/roles${path}`, sent);
  expect(body).toMatchObject({ statusCode, message: expect.stringContaining(message) });
});

test('a rename that runs out of room halfway changes nothing', async () => {
  const api = await writesApi(({ tenants }) => {
    for (let n = 0; n < 200; n++) tenants.hub.users.push({ username: `u${n}`, roles: ['Staff'] });
  });
  const { bytes } = structuredClone(api.mock.runtime.sandboxes.get('default'));
  const { body } = await api.unchangedBy('PUT', '/api/2/roles/1', { name: 'x'.repeat(200_000) });
  expect(body).toMatchObject({ statusCode: 409, message: expect.stringContaining('MB for one sandbox') });
  expect(api.mock.runtime.sandboxes.get('default').bytes.lasting).toBe(bytes.lasting);
});
