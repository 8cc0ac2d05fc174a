import { expect, test } from 'vitest';
import { directory } from '../../core/directory/directory.ts';
import { viewOf } from '../../core/directory/tenant-view.ts';
import { addSandbox } from '../../core/sandbox/copies.ts';
import { ADA, FIND_ADA, scimMock } from '../scim/testing/scim-mock.ts';

test('a change that waits in the outbox is sent by its own sandbox, and not by a copy', async () => {
  const { runtime, server, fetch, results } = await scimMock();
  const sandbox = runtime.sandboxes.get('default')!;
  const view = viewOf({ sandbox, party: 'mock', now: Date.now() }, runtime.world.tenants.get('hub')!);
  directory.users.save(view, { ...directory.users.get(view, 500)!, ...ADA, id: 501 });
  const copy = addSandbox(runtime.sandboxes, Date.now(), sandbox);
  const headers = { 'launchpath-sandbox': copy.id };
  const flushed = await fetch('/_mock/provisioning/flush', { method: 'POST', headers });
  expect(await flushed.json()).toEqual({ tasks: [] });
  expect(await results()).toEqual(['create done']);
  expect(server.calls()).toEqual([FIND_ADA, 'POST /Users']);
});

test('new users get different ids in parallel sandboxes, and after a deletion or a reset', async () => {
  const { control } = await scimMock();
  const [one, other] = [await control.createSandbox(), await control.createSandbox()];
  const users = [await one.addUser({ username: 'a' }), await other.addUser({ username: 'b' })];
  await Promise.all([one.dispose(), other.dispose(), control.reset()]);
  users.push(await (await control.createSandbox()).addUser({ username: 'c' }));
  users.push(await control.addUser({ username: 'd' }));
  expect(users.map(({ id }) => id)).toEqual([501, 502, 503, 504]);
});
