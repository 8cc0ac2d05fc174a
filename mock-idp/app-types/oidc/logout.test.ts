import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';
import { INVALID_GRANT, ISSUER, relyingParty, SERVER_APP } from './testing/relying-party.ts';

async function signedIn() {
  const mock = testMock();
  const rp = await relyingParty(mock);
  const tokens = await rp.signIn();
  const logOut = (fields) => rp.browser.open(`${ISSUER}/logout?${new URLSearchParams(fields)}`);
  const hasSession = async () => (await rp.browser.open(`${HUB}/portal`)).url.pathname.endsWith('/portal');
  return { mock, rp, tokens, logOut, hasSession };
}

test("logout ends the session, revokes every app's tokens and echoes state", async () => {
  const { mock, rp, tokens, logOut, hasSession } = await signedIn();
  const other = await relyingParty(mock, SERVER_APP);
  const others = await other.redeem(await other.authorize({}, 'local.user', rp.browser));

  const visit = await logOut({
    id_token_hint: tokens.id_token,
    post_logout_redirect_uri: `${ORIGIN}/`,
    state: 's',
  });
  expect(visit.url.href).toBe(`${ORIGIN}/?state=s`);
  expect(await hasSession()).toBe(false);
  await expect(client.refreshTokenGrant(rp.config, tokens.refresh_token!)).rejects.toMatchObject(
    INVALID_GRANT,
  );
  await expect(client.fetchUserInfo(other.config, others.access_token, '101')).rejects.toMatchObject({
    status: 401,
  });
});

test('with no redirect URI it ends at the login page', async () => {
  expect((await (await signedIn()).logOut({})).url.href).toBe(`${HUB}/login`);
});

test('a refused logout names its cause, and keeps the session', async () => {
  const { tokens, logOut, hasSession } = await signedIn();
  const home = { post_logout_redirect_uri: `${ORIGIN}/` };
  expect((await logOut(home)).text).toContain('no id_token_hint');
  expect((await logOut({ ...home, id_token_hint: tokens.access_token })).text).toContain(
    'is not an ID token',
  );
  expect(
    (await logOut({ id_token_hint: tokens.id_token, post_logout_redirect_uri: `${ORIGIN}/x` })).text,
  ).toContain('post_logout_redirect_uri not registered');
  expect(await hasSession()).toBe(true);
});

test('logout=false revokes the tokens and keeps the session, whose new tokens work', async () => {
  const { rp, tokens, logOut, hasSession } = await signedIn();
  await logOut({ id_token_hint: tokens.id_token, logout: 'false' });
  await expect(client.fetchUserInfo(rp.config, tokens.access_token, '101')).rejects.toMatchObject({
    status: 401,
  });
  expect(await hasSession()).toBe(true);
  expect((await client.fetchUserInfo(rp.config, (await rp.signIn()).access_token, '101')).sub).toBe('101');
});

test('the hint alone ends the session, with no cookie', async () => {
  const { mock, tokens, hasSession } = await signedIn();
  await mock.fetch(`${ISSUER}/logout?id_token_hint=${tokens.id_token}`);
  expect(await hasSession()).toBe(false);
});
