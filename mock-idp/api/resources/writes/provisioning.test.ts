import { expect, test } from 'vitest';
import { scimMock } from '../../scim/testing/scim-mock.ts';
import { apiClient } from '../../testing/api-client.ts';

test("writes reach an app's SCIM server, and neither a rename nor a refused write takes an account away", async () => {
  const mock = await scimMock({ groups: true });
  const api = await apiClient(mock);
  const [crew] = (await api.get('/api/2/roles?name=Crew')).body;
  const { id } = (await api.post('/api/2/users', { username: 'ada', role_ids: [crew.id] })).body;
  expect(await mock.results()).toEqual(['create done']);

  await api.call('PUT', `/api/2/roles/${crew.id}`, { users: [], apps: [9] });
  expect(await mock.results()).toEqual([]);

  await api.call('PUT', `/api/2/roles/${crew.id}`, { name: 'Deck' });
  expect(new Set(await mock.results())).toEqual(new Set(['update done']));
  expect([...mock.server.groups.values()]).toContainEqual(
    expect.objectContaining({ displayName: 'Deck', members: expect.arrayContaining([{ value: 'u1' }]) }),
  );

  await api.call('PUT', `/api/2/users/${id}`, { status: 2 });
  expect(await mock.results()).toEqual(['suspend done']);

  await api.call('DELETE', `/api/2/roles/${crew.id}`);
  expect(new Set(await mock.results())).toEqual(new Set(['delete done']));
  expect(mock.server.users.size).toBe(0);
});
