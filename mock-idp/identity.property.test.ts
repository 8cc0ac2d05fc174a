import fc from 'fast-check';
import { expect, test } from 'vitest';
import { basic, ISSUER, post } from './app-types/oidc/testing/relying-party.ts';
import { directory } from './core/directory/directory.ts';
import { viewOf } from './core/directory/tenant-view.ts';
import { HUB, testMock } from './testing/test-mock.ts';

const who = fc.nat(5);
const step = fc.oneof(
  fc.record({ does: fc.constant('add'), id: fc.constantFrom(undefined, undefined, 101, 105, 106) }),
  { weight: 3, arbitrary: fc.record({ does: fc.constant('signIn'), who }) },
  {
    weight: 4,
    arbitrary: fc.record({
      does: fc.constantFrom('rename', 'suspend', 'activate', 'remove', 'replace'),
      who,
    }),
  },
  fc.record({ does: fc.constant('moveClock'), seconds: fc.constantFrom(-4000, -30, 30, 4000) }),
  fc.record({ does: fc.constant('reset') }),
);

/** A person is told apart by the last name, which no step changes and no two people share. */
function world() {
  const mock = testMock(({ tenants }) => {
    tenants.hub.users = [{ id: 101, username: 'first', lastname: 'Person0', roles: ['Staff'] }];
  });
  const { control, runtime } = mock;
  const view = () =>
    viewOf(
      { sandbox: runtime.sandboxes.get('default'), now: Date.now(), party: 'mock' },
      runtime.world.tenants.get('hub'),
    );
  const held = [];
  let names = 0;
  const end = (user) =>
    held.forEach((each) => (each.ended ||= !user || each.user.lastname === user.lastname));
  const steps = {
    add: ({ id }) =>
      control
        .addUser({ id, username: `user${++names}`, lastname: `Person${names}`, roles: ['Staff'] })
        .catch((error) => expect(['user-exists', 'id-used-before']).toContain(error.reason)),
    async signIn(_, user) {
      if (user.status !== 'active') return;
      const tokens = await control.token(user.id, { client_id: 'server-app' });
      held.push({ user, tokens, cookie: await control.createSession(user.id), ended: false });
    },
    rename: (_, user) => control.updateUser(user.id, { username: `user${++names}` }),
    activate: (_, user) => control.updateUser(user.id, { status: 'active' }),
    suspend: (_, user) => (end(user), control.updateUser(user.id, { status: 'suspended' })),
    remove: (_, user) => (end(user), directory.users.remove(view(), user.id)),
    replace: (_, user) => (steps.remove(_, user), steps.add({ id: user.id })),
    moveClock: ({ seconds }) => control.advanceClock(seconds),
    reset: () => (end(), control.reset()),
  };
  async function take(next) {
    const users = directory.users.list(view());
    const user = users[next.who % users.length];
    if (user || next.who === undefined) await steps[next.does](next, user);
  }
  return { mock, held, take, view };
}

test('a token or a cookie answers as the user it was issued to, or not at all', async () => {
  const seen = new Set();
  const holds = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 14 }), async (sequence) => {
    const { mock, held, take, view } = world();
    for (const next of sequence) await take(next);
    for (const { user, tokens, cookie, ended } of held) {
      const client = basic('server-app', 'server-app-secret');
      const me = await mock.fetch(`${ISSUER}/me`, {
        headers: { authorization: `Bearer ${tokens.access_token}` },
      });
      if (me.ok) expect([ended, (await me.json()).family_name]).toEqual([false, user.lastname]);
      expect((await post(mock, '/token/introspection', { token: tokens.access_token }, client)).active).toBe(
        me.ok,
      );

      const grant = { grant_type: 'refresh_token', refresh_token: tokens.refresh_token };
      expect((await post(mock, '/token', grant, client)).status).toBe(ended ? 400 : 200);

      const portal = await mock.fetch(`${HUB}/portal`, {
        headers: { cookie: `${cookie.name}=${cookie.value}` },
      });
      expect(portal.ok).toBe(!ended);
      if (!ended) expect(directory.users.get(view(), user.id).lastname).toBe(user.lastname);
      seen.add(me.ok);
    }
  });
  await fc.assert(holds, { seed: 1, numRuns: 60 });
  expect(seen).toEqual(new Set([true, false]));
}, 60_000);
