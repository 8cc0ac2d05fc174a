// Every way to change the directory reaches the app.
import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { apiClient } from '../testing/api-client.ts';
import { scimMock } from './testing/scim-mock.ts';

async function withApi(scim?: Parameters<typeof scimMock>[0]) {
  const mock = await scimMock(scim);
  await mock.withAda();
  const api = await apiClient(mock);
  const roles: { id: number; name: string }[] = (await api.get('/api/2/roles')).body;
  return { ...mock, api, crew: `/api/2/roles/${roles.find(({ name }) => name === 'Crew')!.id}` };
}

test('the REST API makes a joiner and a leaver', async () => {
  const { api, crew, server, results } = await withApi();
  const { id } = (await api.post('/api/2/users', { username: 'bob' })).body;
  await api.post(`${crew}/users`, [id]);
  await api.call('PUT', `/api/2/users/${id}`, { status: 2 });
  await api.call('DELETE', `${crew}/users`, [id]);
  expect(await results()).toEqual(['create done', 'suspend done', 'delete done']);
  expect([...server.users.values()]).toMatchObject([{ userName: 'ada' }]);
});

test('renaming a role takes access from nobody', async () => {
  const { api, crew, server, flush } = await withApi();
  expect((await api.call('PUT', crew, { name: 'Team' })).status).toBe(200);
  expect([await flush(), server.calls()]).toEqual([[], []]);
});

test('renaming a role moves its users to a group with the new name', async () => {
  const { api, crew, server, results } = await withApi({ groups: true });
  await api.call('PUT', crew, { name: 'Team' });
  expect(await results()).toEqual(['update done', 'update done']);
  const [old, renamed] = server.groups.values();
  expect([old!.displayName, old!.members ?? []]).toEqual(['Crew', []]);
  expect(renamed).toMatchObject({ displayName: 'Team', members: expect.arrayContaining([{ value: 'u1' }]) });
});

test.each([
  ['deleting the only role of an app', 'DELETE', '', undefined],
  ['taking the app off its only role', 'PUT', '/apps', []],
])('%s removes its users, and adds nobody', async (_name, method, path, body) => {
  const { api, crew, server, results } = await withApi();
  await api.call(method, crew + path, body);
  expect([await results(), server.users.size]).toEqual([['delete done', 'delete done'], 0]);
});

test('just-in-time provisioning creates an account', async () => {
  const { control, browser, server, results } = await scimMock();
  await control.updateApp('Roster', { roles: ['Staff'] });
  await results();
  const tab = browser();
  await tab.open(await control.launchUrl('relay-state', { app: 'Expenses' }));
  await tab.click('new.user');
  expect(await results()).toEqual(['create done']);
  expect([...server.users.values()].at(-1)).toMatchObject({ emails: [{ value: 'new.user@globex.example' }] });
});

test('a URL that starts with "/" leads to a demo app, with no network', async () => {
  const { control } = testMock();
  const { roles } = await control.app('Helpdesk');
  await control.addUser({ username: 'ada', roles });
  expect((await control.flushProvisioning()).tasks).toMatchObject([{ app: 'Helpdesk', status: 'done' }]);
  const trace = await control.trace();
  expect(trace[1]).toMatchObject({
    channel: 'back',
    parties: { from: { key: 'idp/hub' }, to: { name: 'Helpdesk' } },
    route: { label: 'SCIM: create user' },
    status: 201,
  });
  expect(JSON.stringify(trace)).not.toContain('helpdesk-token');
});
