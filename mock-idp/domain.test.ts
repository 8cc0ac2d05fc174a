// The whole mock under a `domain`. Each shared host has its tests beside its code.
import { setupServer } from 'msw/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createMock } from './hosts/create-mock.ts';
import { at, DOMAIN, domainMock } from './testing/domain-mock.ts';
import { demoConfig, ORIGIN, TEST_STATE, testMock } from './testing/test-mock.ts';

const SHARED = ['api.us', 'api.eu', 'app', 'openid-connect', 'openid-connect-eu'];
const DISCOVERY = '/oidc/2/.well-known/openid-configuration';
const mock = domainMock();

test('the hosts are the shared ones and those of the tenants', async () => {
  const edit = ({ tenants }) => void (tenants.partner.base_url = 'https://sso.test:8443/partner');
  const under = (names) => names.map((name) => `${name}.${DOMAIN}`);
  expect(await domainMock(edit).control.hosts()).toEqual({
    domain: DOMAIN,
    hosts: [...under([...SHARED, 'hub', 'spoke']), 'sso.test:8443', ...under(['social', 'community'])],
  });
  expect(await testMock(edit).control.hosts()).toEqual({ hosts: ['sso.test:8443'] });
});

test.each([`hub.${DOMAIN}`, 'sso.test'])(
  'a request that a proxy passed on to %s is seen as https',
  async (host) => {
    const own = domainMock(({ tenants }) => void (tenants.partner.base_url = 'https://sso.test'));
    const response = await own.fetch(`http://${host}:443${DISCOVERY}`, {
      headers: { 'x-forwarded-proto': 'https' },
    });
    expect((await response.json()).token_endpoint).toBe(`https://${host}/oidc/2/token`);
    expect((await own.control.trace()).at(-1).url).toBe(`https://${host}${DISCOVERY}`);
  },
);

test.each([
  `${at('nobody')}/`,
  `${at('nobody')}/_mock/tenants`,
  `https://${DOMAIN}/`,
  `${at('hub')}:8443/login`,
  `${at('hub')}./login`,
])('%s gets an error that lists the known hosts', async (url) => {
  const response = await mock.fetch(url);
  const { reason, fix } = await response.json();
  expect([response.status, reason]).toEqual([404, 'unknown-host']);
  for (const host of (await mock.control.hosts()).hosts) expect(fix).toContain(host);
});

describe('a launch', () => {
  test.each([
    ['direct', ['Sign in with Acme', 'Sign in with Globex']],
    ['hub-tile', ['Sign in with Globex']],
    ['relay-state', []],
    ['initiate', []],
  ] as const)(
    'by the path %s crosses from the spoke to the hub, and reaches the app',
    async (path, clicks) => {
      const browser = mock.browser();
      await browser.open(await mock.control.launchUrl(path, { app: 'Expenses' }));
      for (const label of clicks) await browser.click(label);
      expect(browser.page.url.origin).toBe(at('spoke'));
      const page = await browser.signIn('spoke.user');
      expect(browser.history).toContain(`POST ${at('hub')}/access/idp`);
      expect(page.url.href).toBe(`${ORIGIN}/sp/expenses/`);
      expect(page.text).toContain('spoke.user@globex.example');
    },
  );

  test.each(['social', 'community'])(
    'through %s, whose back channel stays inside, opens a session',
    async (idp) => {
      const browser = mock.browser();
      await browser.open(await mock.control.launchUrl('initiate', { app: 'Expenses', idp }));
      expect((await browser.signIn(`${idp}.user`)).text).toContain(`${idp}.user@${idp}.example`);
    },
  );

  test.each(['Intranet', 'Reports', 'Wiki', 'Discovery'])('of %s arrives', async (app) => {
    const browser = mock.browser();
    await browser.open(await mock.control.launchUrl('hub-tile', { app }));
    expect((await browser.signIn('local.user')).text).toMatch(/signed in as/i);
  });

  test("from the Discovery app's custom domain arrives", async () => {
    const browser = mock.browser();
    await browser.open(`${at('spoke')}/sp/discovery/`);
    expect((await browser.signIn('spoke.user')).text).toMatch(/signed in as/i);
  });
});

describe('the back channel', () => {
  /** The hub trusts the metadata at this URL. The network redirects every call to `redirectTo`. */
  async function fetchMetadata(metadata: string, redirectTo = '') {
    const sent: string[] = [];
    const own = domainMock(
      ({ tenants: { hub, partner } }) => {
        partner.base_url = 'https://sso.test';
        hub.trusted_idps.push({ id: 'other', name: 'Other', protocol: 'saml', metadata });
      },
      {
        async fetch({ url, redirect }) {
          sent.push(`${redirect} ${url}`);
          return Response.redirect(redirectTo);
        },
      },
    );
    const result = await own.control.launchUrl('initiate', { app: 'Expenses', idp: 'other' }).catch(String);
    return { sent, result: decodeURIComponent(result) };
  }

  test.each([
    `${at('nobody')}/metadata`,
    `http://hub.${DOMAIN}:81/`,
    'http://sso.test/metadata',
    'https://sso.test/idp/nobody',
  ])('never sends %s to the network', async (url) =>
    expect(await fetchMetadata(url)).toEqual({ sent: [], result: expect.stringContaining('404') }),
  );

  test("follows an outside party's redirect into the mock, and not to the real host", async () => {
    const issuer = `${at('app')}/saml/metadata/2001`;
    expect(await fetchMetadata('https://outside.test/', issuer)).toEqual({
      sent: ['manual https://outside.test/'],
      result: expect.stringContaining(`iss=${issuer}`),
    });
  });

  test('gives up on a redirect loop', async () => {
    const { result } = await fetchMetadata('https://outside.test/', 'https://outside.test/');
    expect(result).toContain('redirected more than 20 times');
  });
});

test("createMock's handlers take every name under the domain, and no other", async () => {
  const { handlers, tenants } = createMock({ ...demoConfig(), domain: DOMAIN }, { state: TEST_STATE });
  const server = setupServer(...handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => server.close());
  expect(tenants.hub).toBe(at('hub'));
  for (const url of [
    at('hub') + DISCOVERY,
    `${at('app')}/saml/metadata/1004`,
    `${at('openid-connect')}/oidc/certs`,
  ])
    expect((await fetch(url)).status, url).toBe(200);
  for (const url of [
    at('nobody'),
    `${at('api.us')}/login`,
    `${at('hub')}/idp/nobody`,
    `http://a.b.${DOMAIN}:81/`,
  ])
    expect(await (await fetch(url, { method: 'PUT' })).json(), url).toHaveProperty('reason');
  const request = new Request(`https://not${DOMAIN}/`);
  expect(await Promise.all(handlers.map((handler) => handler.test({ request })))).not.toContain(true);
});
