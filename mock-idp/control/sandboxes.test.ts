import * as client from 'openid-client';
import { expect, test, vi } from 'vitest';
import {
  basic,
  INVALID_GRANT,
  post,
  relyingParty,
  SERVER_APP,
} from '../app-types/oidc/testing/relying-party.ts';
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
