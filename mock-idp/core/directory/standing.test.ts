import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { INVALID_GRANT, relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import { demoConfig, HUB, testMock } from '../../testing/test-mock.ts';
import { defineDenyList, revoke } from '../sandbox/revocations.ts';
import { createSandbox } from '../sandbox/sandbox.ts';
import { MAX_ROWS } from '../sandbox/table.ts';
import { directory } from './directory.ts';
import { heldBy, standingOf } from './standing.ts';
import { viewOf } from './tenant-view.ts';
import { keepUsedIds } from './used-ids.ts';
import { buildWorld } from './world.ts';

const hubOf = ({ runtime }) =>
  viewOf(
    { sandbox: runtime.sandboxes.get('default'), now: Date.now(), party: 'mock' },
    runtime.world.tenants.get('hub'),
  );

async function signedIn() {
  const mock = testMock();
  const rp = await relyingParty(mock);
  const tokens = await rp.signIn();
  const works = async () => [
    await client.fetchUserInfo(rp.config, tokens.access_token, '101').then(Boolean, () => false),
    (await client.tokenIntrospection(rp.config, tokens.access_token)).active,
    (await client.tokenIntrospection(rp.config, tokens.refresh_token)).active,
  ];
  const hasSession = async () => (await rp.browser.open(`${HUB}/portal`)).url.pathname.endsWith('/portal');
  const setStatus = (status) => mock.control.updateUser(101, { status });
  return { mock, rp, tokens, works, hasSession, setStatus };
}

async function suspendAndReactivate({ control }, user) {
  for (const status of ['suspended', 'active']) await control.updateUser(user, { status });
}

describe('ids', () => {
  test("a forgotten user's id, token and cookie do not pass to the next user", async () => {
    const mock = testMock();
    const rp = await relyingParty(mock);
    await rp.browser.open(rp.url({ login_hint: 'new.user@globex.example' }));
    const tokens = await rp.redeem((await rp.browser.submit({ password: 'launch-path-demo' })).url);
    const id = Number(tokens.claims().sub);
    await mock.control.forgetProvisionedUsers();
    await expect(mock.control.addUser({ id, username: 'next' })).rejects.toMatchObject({
      reason: 'id-used-before',
    });
    expect((await mock.control.addUser({ username: 'next', roles: ['Staff'] })).id).toBe(id + 1);
    expect((await client.tokenIntrospection(rp.config, tokens.access_token)).active).toBe(false);
    expect((await rp.browser.open(`${HUB}/portal`)).url.pathname).toMatch(/login$/);
  });

  test.each(['users', 'roles', 'apps'])("the id of one of the config's %s is not used again", (kind) => {
    const view = hubOf(testMock());
    const last = directory[kind].list(view).at(-1);
    directory[kind].remove(view, last.id);
    expect(directory[kind].nextId(view)).toBe(last.id + 1);
    expect(() => directory[kind].save(view, last)).toThrow('an id is never used again');
  });

  test('in a sandbox that took over the used ids, only the same name may have one again', () => {
    const before = hubOf(testMock());
    directory.roles.save(before, { id: 50, name: 'Audit' });
    const after = { ...before, sandbox: createSandbox('default') };
    keepUsedIds(before, after);
    expect(directory.roles.nextId(after)).toBe(51);
    expect(() => directory.roles.save(after, { id: 50, name: 'Sales' })).toThrow('an id is never used again');
    expect(directory.roles.save(after, { id: 50, name: 'Audit' }).id).toBe(50);
  });

  test('a config that gives the id to another user ends what the first one held', () => {
    const view = hubOf(testMock());
    const held = heldBy(view, 101);
    const reloaded = (change) =>
      viewOf(
        view,
        buildWorld(demoConfig(({ tenants }) => Object.assign(tenants.hub.users[0], change))).tenants.get(
          'hub',
        ),
      );
    expect(standingOf(reloaded({ title: 'Lead' }), held).user.id).toBe(101);
    expect(standingOf(reloaded({ username: 'other' }), held).lapse.cause).toContain('replaced in the config');
  });
});

describe('a suspension', () => {
  test('ends tokens, codes and the session, and reactivation brings none back', async () => {
    const { rp, tokens, works, hasSession, setStatus } = await signedIn();
    const callback = await rp.authorize();
    expect(await works()).toEqual([true, true, true]);
    for (const status of ['suspended', 'active']) {
      await setStatus(status);
      expect([...(await works()), await hasSession()]).toEqual([false, false, false, false]);
      await expect(client.refreshTokenGrant(rp.config, tokens.refresh_token)).rejects.toMatchObject(
        INVALID_GRANT,
      );
      await expect(rp.redeem(callback)).rejects.toMatchObject(INVALID_GRANT);
    }
    expect((await rp.signIn()).claims().sid).not.toBe(tokens.claims().sid);
  });

  test('ends a sign-in that waits for its second factor', async () => {
    const mock = testMock();
    const browser = mock.browser();
    await browser.open(`${HUB}/login`);
    await browser.signIn('mfa.user');
    await suspendAndReactivate(mock, 'mfa.user');
    expect((await browser.enterCode()).text).toContain('This sign-in is over');
  });

  test("ends the login API's session tokens and state tokens", async () => {
    const mock = testMock();
    const headers = {
      authorization: `bearer ${await mock.control.apiToken()}`,
      'content-type': 'application/json',
    };
    const call = async (path, body) =>
      (await mock.fetch(HUB + path, { method: 'POST', headers, body: JSON.stringify(body) })).json();
    const logIn = async (user) => {
      const { data } = await call('/api/1/login/auth', {
        username_or_email: user,
        password: 'launch-path-demo',
        subdomain: 'hub',
      });
      await suspendAndReactivate(mock, user);
      return data[0];
    };
    const { session_token } = await logIn('local.user');
    expect((await call('/session_via_api_token', { session_token })).status.message).toBe(
      'Session token is invalid or expired',
    );
    const { state_token } = await logIn('mfa.user');
    const factor = { state_token, device_id: 222222, otp_token: await mock.control.otp('mfa.user') };
    expect((await call('/api/1/login/verify_factor', factor)).status.message).toBe(
      'State token is invalid or expired',
    );
  });

  test('ends what an earlier release saved without a term', async () => {
    const mock = testMock();
    expect(standingOf(hubOf(mock), { userId: 101 }).user.id).toBe(101);
    await suspendAndReactivate(mock, 101);
    expect(standingOf(hubOf(mock), { userId: 101 }).lapse.reason).toBe('user-not-active');
  });
});

test('a lock only pauses tokens, and one that is revoked meanwhile stays revoked', async () => {
  const { rp, tokens, works, setStatus } = await signedIn();
  await setStatus('locked');
  expect(await works()).toEqual([false, false, false]);
  await client.tokenRevocation(rp.config, tokens.access_token);
  await setStatus('active');
  expect(await works()).toEqual([false, false, true]);
});

test('tokens do not work for a user who has lost the app', async () => {
  const { mock, works } = await signedIn();
  await mock.control.updateUser(101, { roles: [] });
  expect(await works()).toEqual([false, false, false]);
});

test("a removed app's tokens do not pass to a new app with its client id", async () => {
  const { mock, works } = await signedIn();
  const view = hubOf(mock);
  const app = directory.apps.get(view, 1001);
  directory.apps.remove(view, app.id);
  directory.apps.save(view, { ...app, id: directory.apps.nextId(view) });
  expect(await works()).toEqual([false, false, false]);
});

describe('a row that is pushed out', () => {
  test('does not revive a revoked token, and later tokens work', async () => {
    const { mock, rp, tokens, works } = await signedIn();
    await client.tokenRevocation(rp.config, tokens.refresh_token);
    const view = hubOf(mock);
    for (let index = 0; index < MAX_ROWS * 1.1; index++) revoke(view, `other ${index}`);
    expect(await works()).toEqual([false, false, false]);
    expect((await client.tokenIntrospection(rp.config, (await rp.signIn()).access_token)).active).toBe(true);
  });

  test('does not revive a spent refresh token', async () => {
    const { mock, rp, tokens } = await signedIn();
    await client.refreshTokenGrant(rp.config, tokens.refresh_token);
    const [view, spent] = [hubOf(mock), defineDenyList('spent-refresh-tokens')];
    for (let index = 0; index < MAX_ROWS * 1.1; index++) spent.add(view, `other ${index}`, 0);
    await expect(client.refreshTokenGrant(rp.config, tokens.refresh_token)).rejects.toMatchObject(
      INVALID_GRANT,
    );
    expect(mock.notes().at(-1).reason).toBe('refresh-token-forgotten');
  });
});
