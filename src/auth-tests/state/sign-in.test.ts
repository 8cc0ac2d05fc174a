import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fakeBrowser, refuse } from '../testing/fake-browser.ts';
import { fakeProvider, networkDown } from '../testing/fake-provider.ts';
import { signIn } from '../../auth/state/sign-in.ts';

const discovery = '/.well-known/openid-configuration';

let provider, browser, tab;
beforeEach(async () => {
  provider = fakeProvider();
  browser = fakeBrowser(provider);
  tab = await browser.newTab().open('/login');
});
afterEach(() => vi.useRealTimers());

test.each(['pkce', 'implicit'])(
  "%s sends the store's state and nonce, the hint and the prompt",
  async (flow) => {
    await tab.dispatch(signIn({ flow, loginHint: 'a+b@acme.example', prompt: 'login', replace: true }));
    const { state, nonce, codeVerifier } = tab.state().signIn.attempt;
    expect(Object.fromEntries(tab.left.url.searchParams)).toMatchObject({
      state,
      nonce,
      login_hint: 'a+b@acme.example',
      prompt: 'login',
    });
    expect(tab.left.url.href).not.toContain(codeVerifier);
    expect(tab.left.replace).toBe(true);
  },
);

test.each([
  ['an unknown flow', () => ({ flow: 'hybrid' }), /"hybrid"/],
  ['an unreachable provider', () => provider.once(discovery, networkDown), /could not be reached/],
  ['a web page as discovery', () => provider.once(discovery, () => new Response('<html>')), /JSON object/],
  ['a 503', () => provider.once(discovery, () => Response.json({}, { status: 503 })), /HTTP 503/],
  ['another issuer', () => void (provider.metadata.issuer = 'https://stranger.test'), /stranger\.test/],
  [
    'a script as endpoint',
    () => void (provider.metadata.authorization_endpoint = 'javascript:1'),
    /https URL/,
  ],
  ['a plain http endpoint', () => void (provider.metadata.jwks_uri = 'http://provider.test'), /jwks_uri/],
  ['no token endpoint', () => void delete provider.metadata.token_endpoint, /no token_endpoint/],
  ['full storage', () => void (tab.storage.setItem = refuse), /session storage.*quota/],
  ['an insecure page', () => tab.open('/login', { isSecure: false }).then(() => ({})), /secure context/],
])('stays on the page and names %s', async (_what, arrange, cause) => {
  const options = await arrange();
  await tab.dispatch(signIn(options));
  expect(tab.state().signIn.failure.message).toMatch(cause);
  expect(tab.left).toBeUndefined();
});

test('a double click leaves one attempt', async () => {
  await Promise.all([tab.dispatch(signIn()), tab.dispatch(signIn())]);
  expect(JSON.parse(tab.storage.getItem('test:attempts')).pending).toEqual([tab.state().signIn.attempt]);
});

test('the response leaves the address bar before anything is fetched', async () => {
  const callback = await tab.authorize();
  const opening = tab.open(callback);
  expect(tab.url.href).toBe('https://portal.test/auth');
  await opening;
});

test('a finished sign-in restores the deep link, and leaves only the session in storage', async () => {
  await tab.signIn({ returnTo: '/profile?tab=claims#nonce' });
  expect(tab.state().signIn).toEqual({ status: 'completed', returnTo: '/profile?tab=claims#nonce' });
  expect([...tab.storage.items.keys()]).toEqual(['test:session']);
});

test('an attempt is spent even if its response fails, and a retry knows what it asked for', async () => {
  const callback = await tab.authorize({ flow: 'implicit', returnTo: '/deep', remember: true });
  provider.once('/certs', networkDown);
  await tab.open(callback);
  await tab.open(callback);
  expect(tab.state().signIn).toMatchObject({
    failure: { code: 'unknown-state' },
    request: { flow: 'implicit', returnTo: '/deep', remember: true },
  });
});

test('the callback of the current session goes on quietly, without a second redemption', async () => {
  const callback = await tab.authorize();
  for (const url of [callback, callback, '/auth']) {
    await tab.open(url);
    expect(tab.state().signIn.status).toBe('completed');
  }
  expect(provider.count('/token')).toBe(1);
});

test('a response that nobody asked for shows none of its prose, and does not sign anyone out', async () => {
  await tab.signIn();
  await tab.open('/auth?state=x&error=access_denied&error_description=Call+this+number');
  expect(tab.state().signIn.failure.message).toMatch(/error access_denied\.$/);
  expect(tab.state().user.status).toBe('signed-in');
});

test('the bare callback says that there is no response', async () => {
  await tab.open('/auth/');
  expect(tab.state().signIn.failure.code).toBe('no-response');
});

test('an earlier attempt of the same tab can still finish', async () => {
  const first = await tab.authorize({ returnTo: '/first' });
  await tab.authorize({ returnTo: '/second' });
  await tab.open(first);
  expect(tab.state().signIn.returnTo).toBe('/first');
});

test('an attempt is no good after an hour, or in another tab', async () => {
  const callback = await tab.authorize();
  const other = await browser.newTab().open(callback);
  vi.setSystemTime(Date.now() + 3_600_000);
  await tab.open(callback);
  for (const each of [tab, other]) expect(each.state().signIn.failure.code).toBe('unknown-state');
});

test('a page revived by Back is no longer redirecting', async () => {
  await tab.dispatch(signIn());
  tab.fire('restored');
  expect(tab.state().signIn).toEqual({ status: 'idle' });
});

test('a new sign-in keeps the earlier choice to be remembered', async () => {
  await tab.signIn({ remember: true });
  await tab.signIn();
  expect(tab.state().user.keptIn).toBe('browser');
});

test("another user's sign-in forgets the remembered one", async () => {
  await tab.signIn({ remember: true });
  provider.sub = '102';
  await tab.signIn({ remember: false });
  expect(browser.local.items.size).toBe(0);
});

test('a signed-out tab follows a remembered sign-in in another', async () => {
  await browser.newTab().signIn({ remember: true });
  tab.fire('storage-changed');
  await expect.poll(() => tab.state().user.status).toBe('signed-in');
});
