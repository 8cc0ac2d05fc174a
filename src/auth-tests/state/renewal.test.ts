import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { fakeBrowser, fakeStorage } from '../testing/fake-browser.ts';
import { fakeProvider, key, networkDown, otherKey } from '../testing/fake-provider.ts';
import { getAccessToken, keepAlive, renewSession } from '../../auth/state/renewal.ts';
import { signOut } from '../../auth/state/sign-out.ts';

let provider, browser, tab;
beforeEach(() => {
  vi.useFakeTimers();
  provider = fakeProvider();
  browser = fakeBrowser(provider);
  tab = browser.newTab();
});
afterEach(() => vi.useRealTimers());

const pass = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);
const renewals = () => provider.count('/token') - 1;

describe('one tab', () => {
  beforeEach(() => tab.signIn());

  test('renews shortly before the end and not earlier, then again with the rotated token', async () => {
    for (const [seconds, expected] of [
      [3500, 0],
      [20, 1],
      [20, 1],
      [3500, 2],
    ]) {
      pass(seconds);
      await tab.dispatch(keepAlive());
      expect(renewals()).toBe(expected);
    }
    expect(tab.session().expiresAt).toBe(Date.now() + 3_600_000);
  });

  test('renews an expired session on load', async () => {
    pass(10_000);
    await tab.open('/profile');
    expect(tab.state().user).toMatchObject({
      status: 'signed-in',
      session: { expiresAt: Date.now() + 3_600_000 },
    });
  });

  test('keeps the tokens that a refresh response leaves out', async () => {
    const { idToken, refreshToken, accessToken } = tab.session();
    provider.tokenFields = { id_token: undefined, refresh_token: undefined };
    await tab.dispatch(renewSession());
    expect(tab.session()).toMatchObject({ idToken, refreshToken });
    expect(tab.session().accessToken).not.toBe(accessToken);
  });

  test.each([
    ['another sub', (claims) => key.sign({ ...claims, sub: '999' }), /\(sub\)/],
    ['another iss', (claims) => key.sign({ ...claims, iss: 'https://stranger.test' }), /\(iss\)/],
    ['another aud', (claims) => key.sign({ ...claims, aud: 'other' }), /\(aud\)/],
    ['another nonce', (claims) => key.sign({ ...claims, nonce: 'other' }), /nonce/],
    ['a wrong at_hash', (claims) => key.sign({ ...claims, at_hash: 'AAAA' }), /at_hash/],
    ['a past exp', (claims) => key.sign({ ...claims, exp: 1 }), /expired/],
    ['a bad signature', (claims) => otherKey.sign(claims, { kid: 'one' }), /signature/],
  ])('ends the session on a renewed token with %s', async (_what, sign, cause) => {
    provider.sign = sign;
    await tab.dispatch(renewSession());
    expect(tab.state().user.reason.message).toMatch(cause);
    expect(tab.storage.items.size).toBe(0);
  });

  test('ends the session when the refresh token is refused', async () => {
    provider.revokeAll();
    await tab.dispatch(renewSession());
    expect(tab.state().user.reason.message).toMatch(/invalid_grant/);
    expect(tab.storage.items.size).toBe(0);
  });

  test.each([
    ['no network', '/token', networkDown],
    ['a gateway error', '/token', () => new Response('<html>', { status: 502 })],
    ['server_error', '/token', () => Response.json({ error: 'server_error' }, { status: 500 })],
    ['no keys, once the refresh token has rotated', '/certs', networkDown],
  ])('survives %s, waits, and tries again', async (_what, path, answer) => {
    const { accessToken } = tab.session();
    pass(4000);
    provider.once(path, answer);
    await tab.dispatch(keepAlive());
    await tab.dispatch(keepAlive());
    expect(tab.state().user).toMatchObject({ renewal: { status: 'failed' }, session: { accessToken } });
    expect(renewals()).toBe(1);

    pass(15);
    await tab.dispatch(keepAlive());
    expect(tab.state().user.renewal.status).toBe('idle');
    expect(tab.session().accessToken).not.toBe(accessToken);
  });

  test('a sign-out during the request stands', async () => {
    provider.once('/token', (answer) => tab.dispatch(signOut()).then(answer));
    await tab.dispatch(renewSession());
    expect(tab.state().user.status).toBe('signing-out');
    expect(tab.storage.items.size).toBe(0);
  });

  test('callers who want an access token at once share one renewal', async () => {
    pass(4000);
    const tokens = await Promise.all([tab.dispatch(getAccessToken()), tab.dispatch(getAccessToken())]);
    expect(tokens).toEqual([tab.session().accessToken, tab.session().accessToken]);
    expect(renewals()).toBe(1);
  });

  test('an expired access token is never handed out', async () => {
    pass(4000);
    provider.once('/token', networkDown);
    await expect(tab.dispatch(getAccessToken())).rejects.toMatchObject({ code: 'provider-unavailable' });
  });
});

test('a session without a refresh token ends when it expires', async () => {
  await tab.signIn({ flow: 'implicit' });
  pass(3600);
  await tab.open('/profile');
  expect(tab.state().user.reason.message).toMatch(/expired/);
  expect(tab.storage.items.size).toBe(0);
});

describe('several tabs', () => {
  test.each([
    ['share a remembered session', true],
    ['hold copies of one sessionStorage', false],
  ])('renew once when they %s', async (_what, remember) => {
    await tab.signIn({ remember });
    const tabs = [tab, await tab.duplicate(), await tab.duplicate()];
    pass(3590);
    await Promise.all(tabs.map((each) => each.dispatch(keepAlive())));
    expect(renewals()).toBe(1);
    for (const each of tabs) expect((await each.open('/profile')).session()).toEqual(tab.session());
  });

  test('a copy that was away during the renewal asks for the new tokens', async () => {
    await tab.signIn();
    const away = browser.newTab(fakeStorage(tab.storage.items));
    await tab.dispatch(renewSession());
    await away.open('/profile');
    expect(away.session()).toEqual(tab.session());
  });

  test('an outdated copy that nobody answers never sends its spent refresh token', async () => {
    await tab.signIn();
    const away = await tab.duplicate();
    away.close();
    await tab.dispatch(renewSession());
    tab.close();
    await Promise.all([away.dispatch(renewSession()), vi.advanceTimersByTimeAsync(2000)]);
    expect(renewals()).toBe(1);
    expect(away.state().user.renewal.failure.message).toMatch(/Another tab/);
    expect(away.session().refreshToken).toBeUndefined();
  });

  test("a renewal in one tab clears another's failure", async () => {
    await tab.signIn();
    const other = await tab.duplicate();
    provider.once('/token', networkDown);
    await other.dispatch(renewSession());
    pass(1);
    await tab.dispatch(renewSession());
    expect(other.state().user.renewal.status).toBe('idle');
  });

  test('a tab with a sign-in of its own keeps it', async () => {
    await tab.signIn();
    const other = await browser.newTab().signIn();
    const own = other.session();
    await tab.dispatch(renewSession());
    expect(other.session()).toEqual(own);
  });
});
