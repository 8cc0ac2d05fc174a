import * as client from 'openid-client';
import { expect, test, vi } from 'vitest';
import {
  basic,
  INVALID_GRANT,
  post,
  relyingParty,
  SERVER_APP,
} from '../app-types/oidc/testing/relying-party.ts';
import { MAX_KEPT } from '../core/sandbox/copies.ts';
import { ABANDONED_AFTER_MS } from '../core/sandbox/sweep.ts';
import { HUB, testMock, type TestMock } from '../testing/test-mock.ts';

/** Only the browser names the sandbox. The app's server is configured once, and knows of none. */
async function inSandbox(mock: TestMock) {
  const control = await mock.control.createSandbox();
  const app = await relyingParty(mock, SERVER_APP);
  app.browser.cookies.set('launchpath_sandbox', control.sandbox);
  return { control, app };
}

test('100 sandboxes that sign in at once never see each other', async () => {
  const mock = testMock();
  const runs = Array.from({ length: 100 }, async (_, index) => {
    const { control, app } = await inSandbox(mock);
    const title = `Number ${index}`;
    await control.addUser({ username: 'same.name', password: 'launch-path-demo', title, roles: ['Staff'] });
    const tokens = await app.signIn({ state: 'the state', login_hint: undefined }, 'same.name');
    const renewed = await client.refreshTokenGrant(app.config, tokens.refresh_token);
    await control.updateUser('same.name', { firstname: title });
    const user = await client.fetchUserInfo(app.config, renewed.access_token, tokens.claims().sub);
    const tokenCalls = (await control.trace()).filter(({ url }) => url.endsWith('/token'));
    expect([user.given_name, tokenCalls.length]).toEqual([title, 2]);
  });
  await Promise.all(runs);
  expect((await mock.control.users()).map(({ username }) => username)).not.toContain('same.name');
});

test('a new sandbox takes no key and copies no data', async () => {
  const mock = testMock();
  const keys = vi.spyOn(mock.runtime.keys, 'get');
  const { sandbox } = await mock.control.createSandbox();
  expect([keys.mock.calls.length, mock.runtime.sandboxes.get(sandbox).tables.size]).toEqual([0, 0]);
});

test("one sandbox's session cookie is worth nothing in another", async () => {
  const mock = testMock();
  const [{ app }, other] = [await inSandbox(mock), await mock.control.createSandbox()];
  await app.signIn();
  expect((await app.browser.open(`${HUB}/portal`)).url.pathname).toBe('/idp/hub/portal');
  app.browser.cookies.set('launchpath_sandbox', other.sandbox);
  expect((await app.browser.open(`${HUB}/portal`)).url.pathname).toBe('/idp/hub/login');
});

test('a clock expires the tokens of its own sandbox only', async () => {
  const mock = testMock();
  const [early, late] = [await inSandbox(mock), await inSandbox(mock)];
  const tokens = [await early.app.signIn(), await late.app.signIn()];
  await late.control.advanceClock(3601);
  const states = tokens.map(({ access_token }) => client.tokenIntrospection(early.app.config, access_token));
  expect((await Promise.all(states)).map(({ active }) => active)).toEqual([true, false]);
});

test.each(['dispose', 'reset'])(
  'after %s, its tokens are refused in the words of their protocol',
  async (end) => {
    const mock = testMock();
    const { control, app } = await inSandbox(mock);
    const { refresh_token } = await app.signIn();
    await control[end]();
    const fields = { grant_type: 'refresh_token', refresh_token };
    expect(await post(mock, '/token', fields, basic('server-app', 'server-app-secret'))).toEqual(
      INVALID_GRANT,
    );
  },
);

test('a token whose mark names another sandbox is refused there', async () => {
  const mock = testMock();
  const [one, other] = [await inSandbox(mock), await inSandbox(mock)];
  const { refresh_token } = await one.app.signIn();
  const moved = refresh_token.replace(one.control.sandbox, other.control.sandbox);
  expect(moved).not.toBe(refresh_token);
  await expect(client.refreshTokenGrant(one.app.config, moved)).rejects.toMatchObject({
    error: 'invalid_grant',
  });
});

test("an API token carries its sandbox to OneLogin's REST API", async () => {
  const mock = testMock();
  const control = await mock.control.createSandbox();
  await control.addUser({ username: 'only.here' });
  const found = async (token: string) => {
    const headers = { authorization: `bearer:${token}` };
    return (await (await mock.fetch(`${HUB}/api/2/users?username=only.here`, { headers })).json()).length;
  };
  expect([await found(await control.apiToken()), await found(await mock.control.apiToken())]).toEqual([1, 0]);
});

test('a sandbox that is named and gone is an error, never the default one', async () => {
  const mock = testMock();
  const { control, app } = await inSandbox(mock);
  await control.dispose();
  expect(await app.browser.open(`${HUB}/login`)).toMatchObject({ status: 404 });
  await expect(control.users()).rejects.toThrow(`There is no sandbox "${control.sandbox}"`);
  await expect(mock.control.dispose()).rejects.toThrow('The default sandbox stays');
});

test('a key that one sandbox rotated to is in the JWKS that a server fetches', async () => {
  const mock = testMock();
  const { control, app } = await inSandbox(mock);
  await control.rotateKeys();
  expect((await app.signIn()).claims().preferred_username).toBe('local.user');
});

/** A sandbox in which the app has signed in, and that is kept. */
async function keptSignIn(mock: TestMock) {
  const { control, app } = await inSandbox(mock);
  const tokens = await app.signIn();
  await control.armFault('access-denied');
  await control.keep();
  const copy = () => mock.control.createSandbox({ copy_of: control.sandbox });
  const refresh = (sandbox?: string) =>
    post(
      mock,
      '/token',
      { grant_type: 'refresh_token', refresh_token: tokens.refresh_token },
      { ...basic(SERVER_APP.id, 'server-app-secret'), ...(sandbox && { 'launchpath-sandbox': sandbox }) },
    );
  return { control, app, tokens, copy, refresh };
}

test("copies take a kept sandbox's tokens, and each spends them for itself", async () => {
  const { copy, refresh } = await keptSignIn(testMock());
  const [one, other] = [await copy(), await copy()];
  expect([await one.trace(), await one.armedFaults()]).toEqual([[], []]);
  expect(await refresh(one.sandbox)).toMatchObject({ status: 200 });
  expect(await refresh(one.sandbox)).toMatchObject(INVALID_GRANT);
  expect(await refresh(other.sandbox)).toMatchObject({ status: 200 });
});

test('a kept sandbox spends and revokes no token, and its later changes reach no copy', async () => {
  const { control, app, tokens, copy, refresh } = await keptSignIn(testMock());
  await client.tokenRevocation(app.config, tokens.refresh_token);
  expect([await refresh(), await refresh()]).toMatchObject([{ status: 200 }, { status: 200 }]);
  await control.deleteUser('local.user');
  expect(await refresh()).toMatchObject(INVALID_GRANT);
  expect(await refresh((await copy()).sandbox)).toMatchObject({ status: 200 });
});

test.each(['dispose', 'reset'])("%s removes a kept sandbox's snapshot", async (method) => {
  const mock = testMock();
  const control = await mock.control.createSandbox();
  await control.keep();
  await control.keep();
  await control[method]();
  expect(mock.runtime.sandboxes.size).toBe(method === 'reset' ? 2 : 1);
});

test('a kept sandbox lasts while it is copied, and the least used makes way for another', async () => {
  let now = 0;
  const mock = testMock(undefined, { now: () => now });
  const keepOne = async () => {
    const control = await mock.control.createSandbox();
    await control.keep();
    now++;
    return control;
  };
  const [used, unused] = [await keepOne(), await keepOne()];
  for (let count = 2; count < MAX_KEPT; count++) await keepOne();
  await used.addUser({ username: 'after.keeping' });
  await keepOne();
  await expect(unused.users()).rejects.toThrow('Unknown sandbox');
  for (let round = 0; round < 3; round++) {
    now += ABANDONED_AFTER_MS * 0.75;
    const copy = await mock.control.createSandbox({ copy_of: used.sandbox });
    expect(JSON.stringify(await copy.users())).not.toContain('after.keeping');
  }
});

test('the default sandbox cannot be kept, and a sandbox that is gone cannot be copied', async () => {
  const { control } = testMock();
  await expect(control.keep()).rejects.toThrow('The default sandbox cannot be kept');
  await expect(control.createSandbox({ copy_of: 'gone' })).rejects.toThrow('no sandbox "gone"');
});
