import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import * as client from 'openid-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Browser } from '../testing/browser.ts';
import { TEST_STATE } from '../testing/test-mock.ts';
import { ConfigError, createMock } from './index.ts';
import { scratchFolder } from './testing/cli.ts';

const CALLBACK = 'https://app.test/callback';

const worldAt = (base_url?: string) => ({
  version: 1,
  tenants: {
    hub: {
      base_url,
      users: ['ada', 'bob'].map((username) => ({ username, password: 'launch-path-demo' })),
      apps: [{ name: 'App', oidc: { client_id: 'app', redirect_uris: [CALLBACK] } }],
    },
  },
});

function intercept(baseUrl?: string, options = {}) {
  const mock = createMock(worldAt(baseUrl), { state: TEST_STATE, ...options });
  const server = setupServer(
    ...mock.handlers,
    http.get(CALLBACK, () => HttpResponse.text('The app')),
  );
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => server.close());
  return mock;
}

const newBrowser = () => new Browser(fetch, CALLBACK, (url) => !url.href.startsWith(CALLBACK));

async function startSignIn(base: string, extra = {}) {
  const app = await client.discovery(new URL(`${base}/oidc/2`), 'app', undefined, client.None(), {
    execute: [client.enableNonRepudiationChecks],
  });
  const pkceCodeVerifier = client.randomPKCECodeVerifier();
  const url = client.buildAuthorizationUrl(app, {
    redirect_uri: CALLBACK,
    scope: 'openid profile',
    code_challenge: await client.calculatePKCECodeChallenge(pkceCodeVerifier),
    code_challenge_method: 'S256',
    ...extra,
  });
  const finish = async (callback: string | URL) =>
    (await client.authorizationCodeGrant(app, new URL(callback), { pkceCodeVerifier })).claims();
  return { url, finish };
}

async function signIn(base: string, username: string, browser = newBrowser()) {
  const { url, finish } = await startSignIn(base);
  await browser.open(url);
  return finish((await browser.signIn(username)).url);
}

const cookiesOf = (browser: Browser) => [...browser.cookies].map((pair) => pair.join('=')).join('; ');

test.each(['https://acme.test', 'https://acme.test:8443/sso/acme', 'https://app.test/auth'])(
  'openid-client signs in under the base_url %s',
  async (base) => {
    expect(intercept(base).tenants.hub).toBe(base);
    expect(await signIn(base, 'ada')).toMatchObject({ iss: `${base}/oidc/2`, preferred_username: 'ada' });
  },
);

test('publicUrl moves the tenants and the control API', async () => {
  const mock = intercept(undefined, { publicUrl: 'https://mock.test/login/' });
  expect(await signIn(mock.tenants.hub, 'ada')).toMatchObject({
    iss: 'https://mock.test/login/idp/hub/oidc/2',
  });
  expect((await fetch(`${mock.url}/_mock/health`)).status).toBe(200);
});

test.each([
  'https://api.test/sp/expenses/',
  'https://api.test/idp/hub/portal',
  'https://api.test/_mock/health',
  'https://app.test/sp/expenses/',
  'https://app.test/_mock/health',
  'https://app.test/authors',
  'http://localhost:3000/api/orders',
])('%s is left unhandled', async (url) => {
  intercept('https://app.test/auth');
  const printed = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => printed.mockRestore());
  await expect(fetch(url)).rejects.toThrow(/onUnhandledRequest/);
});

test("MSW's cookie store gives nobody another's session", async () => {
  const base = intercept('https://acme.test').tenants.hub;
  await signIn(base, 'ada');
  const { url } = await startSignIn(base, { prompt: 'none' });
  expect(new URL((await fetch(url)).url).searchParams.get('error')).toBe('login_required');
  expect(await signIn(base, 'bob')).toMatchObject({ preferred_username: 'bob' });
});

test.each(['GET', 'POST'])('fetch follows the redirect of a %s to the app', async (method) => {
  const base = intercept('https://acme.test').tenants.hub;
  const browser = newBrowser();
  await signIn(base, 'ada', browser);
  const { url, finish } = await startSignIn(base);
  const headers = { cookie: cookiesOf(browser) };
  const landed = await (method === 'GET'
    ? fetch(url, { headers })
    : fetch(url.origin + url.pathname, { method, headers, body: url.searchParams }));
  expect(await landed.text()).toBe('The app');
  expect(await finish(landed.url)).toMatchObject({ preferred_username: 'ada' });
});

test('fetch needs no MSW, and takes a path or any origin', async () => {
  const mock = createMock();
  const issuerAt = async (base: string) =>
    (await (await mock.fetch(`${base}/oidc/2/.well-known/openid-configuration`)).json()).issuer;
  expect(await issuerAt('/idp/hub')).toBe('http://localhost:3000/idp/hub/oidc/2');
  expect(await issuerAt('https://any.test/idp/hub')).toBe('https://any.test/idp/hub/oidc/2');
});

test('keys are written only when a state folder is named', async () => {
  const [folder, before] = [scratchFolder(), process.cwd()];
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  const keysOf = async (options = {}) =>
    (await createMock(worldAt(), options).fetch('/idp/hub/oidc/2/certs')).json();
  expect((await keysOf()).keys).toHaveLength(1);
  expect(readdirSync(folder)).toEqual([]);
  const state = join(folder, 'state');
  expect(await keysOf({ state })).toEqual(await keysOf({ state }));
});

test('close ends a SCIM call that is under way', async () => {
  const silent = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => silent.close().closeAllConnections());
  await once(silent, 'listening');
  const url = `http://127.0.0.1:${silent.address().port}`;
  const mock = createMock({
    tenants: { hub: { apps: [{ name: 'App', quicklink: { url }, scim: { url } }] } },
  });
  // With the timers frozen, the call's own timeout cannot end it.
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const called = once(silent, 'request');
  await mock.control.addUser({ username: 'ada' });
  const [, response] = await called;
  mock.close();
  await once(response, 'close');
  expect(response.closed).toBe(true);
});

test('a bad config throws at once', () => {
  expect(() => createMock(worldAt('not a URL'))).toThrow(ConfigError);
});
