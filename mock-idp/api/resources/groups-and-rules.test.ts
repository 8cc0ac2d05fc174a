import { expect, test } from 'vitest';
import { demoConfig, testMock } from '../../testing/test-mock.ts';
import { apiClient } from '../testing/api-client.ts';

test("the config's groups are listed, and users are found by group", async () => {
  const api = await apiClient(
    testMock(({ tenants }) => {
      tenants.hub.groups = [{ name: 'Office' }, { name: 'Remote' }];
      tenants.hub.users[1].group_id = 2;
    }),
  );
  const remote = { id: 2, name: 'Remote', reference: null };
  expect((await api.get('/api/1/groups')).body).toMatchObject({ pagination: {}, data: [{ id: 1 }, remote] });
  expect((await api.get('/api/1/groups/2')).body.data).toEqual([remote]);
  expect((await api.get('/api/1/groups/3')).status).toBe(404);
  expect((await api.get('/api/2/users?group_id=2')).body).toMatchObject([{ id: 102 }]);
});

test.each([
  [{ group_id: 9 }, '9 names no group'],
  [{ admin_of: ['Staf'] }, '"Staf" names no role'],
])('a user with %j is refused in a config', (fields, message) => {
  expect(() => demoConfig(({ tenants }) => Object.assign(tenants.hub.users[0], fields))).toThrow(message);
});

test('only an app that is sent groups has a rule', async () => {
  const api = await apiClient(
    testMock(({ tenants }) => (tenants.hub.apps[0].scim = { url: 'https://app.test/scim', groups: true })),
  );
  expect((await api.get('/api/2/apps/1001/rules')).body).toMatchObject([
    { enabled: true, conditions: [], actions: [{ action: 'set_groups' }] },
  ]);
  expect((await api.get('/api/2/apps/1002/rules')).body).toEqual([]);
  expect((await api.get('/api/2/apps/9/rules')).status).toBe(404);
});
