import { beforeEach, expect, test } from 'vitest';
import { fakeBrowser } from '../testing/fake-browser.ts';
import { fakeProvider, networkDown } from '../testing/fake-provider.ts';
import { signOut, signOutHere } from '../../auth/state/sign-out.ts';

let provider, browser, tab;
beforeEach(async () => {
  provider = fakeProvider();
  browser = fakeBrowser(provider);
  tab = browser.newTab();
});

test.each([true, false])(
  'clears store and storage, and sends id_token_hint (remembered: %s)',
  async (remember) => {
    const { idToken } = (await tab.signIn({ remember })).session();
    await tab.dispatch(signOut());
    expect(JSON.stringify(tab.state())).not.toContain(idToken);
    expect([...tab.storage.items, ...browser.local.items]).toEqual([]);
    expect(Object.fromEntries(tab.left.url.searchParams)).toEqual({
      id_token_hint: idToken,
      client_id: 'portal',
      post_logout_redirect_uri: 'https://portal.test/',
    });
  },
);

test('reaches an open tab at once, and one that was on another site when it returns', async () => {
  const [open, away] = [await browser.newTab().signIn(), await browser.newTab().signIn()];
  away.close();
  await (await tab.signIn()).dispatch(signOut());
  await away.open('/profile');
  for (const other of [open, away]) {
    expect(other.state().user.status).toBe('signed-out');
    expect(other.storage.items.size).toBe(0);
  }
});

test('does not hold against a later sign-in', async () => {
  await (await tab.signIn()).dispatch(signOut());
  await tab.signIn();
  expect((await tab.open('/profile')).state().user.status).toBe('signed-in');
});

test('signs out here when the provider is down, and can try the provider again', async () => {
  await tab.signIn();
  provider.once('/.well-known/openid-configuration', networkDown);
  await tab.dispatch(signOut());
  expect(tab.state().user.status).toBe('sign-out-failed');
  expect(tab.storage.items.size).toBe(0);
  await tab.dispatch(signOut());
  expect(tab.left.url.pathname).toBe('/oidc/logout');
});

test('says so when the provider has no way to end its session', async () => {
  delete provider.metadata.end_session_endpoint;
  await (await tab.signIn()).dispatch(signOut());
  expect(tab.state().user.reason.message).toMatch(/no end_session_endpoint/);
});

test('signOutHere reaches every tab without leaving for the provider', async () => {
  const other = await browser.newTab().signIn();
  await tab.open('/');
  await tab.dispatch(signOutHere());
  expect(other.state().user.status).toBe('signed-out');
  expect(tab.left).toBeUndefined();
});
