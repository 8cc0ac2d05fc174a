import { expect, test } from 'vitest';
import { replaceWorld } from '../../core/directory/replace-world.ts';
import { buildWorld } from '../../core/directory/world.ts';
import { scimMock } from './testing/scim-mock.ts';
import { scimServer } from './testing/scim-server.ts';

const FIND = 'GET /Users?filter=userName+eq+%22old.hand%22&';

/** Reloads the config while one task's look-up is under way and a second task waits behind it. */
async function reloadMidway(edit: (hub) => void) {
  const mock = await scimMock();
  const arrived = new Promise<() => void>((resolve) =>
    mock.server.intercept((_request, _response, next) => resolve(next)),
  );
  await mock.control.updateUser('old.hand', { title: 'First' });
  await mock.control.updateUser('old.hand', { title: 'Second' });
  const answer = await arrived;
  mock.server.intercept();
  const { config } = mock;
  edit(config.tenants.hub);
  replaceWorld(mock.runtime, buildWorld(config));
  answer();
  return mock;
}

test('a new url fails the task that is under way, and gets the task that waits', async () => {
  const other = await scimServer();
  const { server, results } = await reloadMidway((hub) => (hub.apps.at(-1).scim.url = other.url));
  expect(await results()).toEqual(['update failed', 'update done']);
  expect([server.calls(), other.calls()]).toEqual([[FIND], [FIND, 'POST /Users']]);
});

test('new headers go with the next call', async () => {
  const { server, flush } = await reloadMidway((hub) => (hub.apps.at(-1).scim.headers = { 'X-Org': 'new' }));
  await flush();
  expect(server.received.map(({ headers }) => headers['x-org'])).toEqual([undefined, 'new', 'new', 'new']);
});

test.each([
  ['scim', (hub) => delete hub.apps.at(-1).scim, ['update failed', 'update failed']],
  ['the app', (hub) => hub.apps.pop(), []],
  ['the user', (hub) => hub.users.pop(), []],
])('nothing more is sent once %s has left the config', async (_what, edit, expected) => {
  const { server, results } = await reloadMidway(edit);
  expect([await results(), server.calls()]).toEqual([expected, [FIND]]);
});
