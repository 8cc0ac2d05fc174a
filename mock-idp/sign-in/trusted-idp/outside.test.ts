// The hub against IdPs on loopback ports that share nothing with it.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder, serveCli } from '../../hosts/testing/cli.ts';
import { Browser } from '../../testing/browser.ts';
import { HUB, ORIGIN, SPOKE, testMock } from '../../testing/test-mock.ts';

const RETURN_URL = `${HUB}/access/idp`;
const CLIENT = { client_id: 'acme', client_secret: 'a secret: 100%+' };
const DOWN = { name: 'Down', metadata: 'https://down.test/metadata' };
const initiate = (iss) =>
  `${HUB}/access/initiate?${new URLSearchParams({ iss, target_link_uri: '/start/1004' })}`;

/** A browser at a hub that also trusts `idp`, and one IdP that is down. */
function browserAtHub(outside, idp) {
  const isOutside = (url) => new URL(url).origin === new URL(outside).origin;
  const mock = testMock(
    ({ tenants }) =>
      tenants.hub.trusted_idps.push(DOWN, { name: 'Outside', jit: { roles: ['Staff'] }, ...idp }),
    { fetch: (request) => (isOutside(request.url) ? fetch(request) : Promise.reject(new Error('down'))) },
  );
  const route = (request) => (isOutside(request.url) ? fetch(request) : mock.fetch(request));
  return new Browser(route, ORIGIN, (url) => url.origin === ORIGIN || isOutside(url));
}

async function startOidcProvider(token_endpoint_auth_method) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const provider = new Provider(issuer, {
    clients: [{ ...CLIENT, token_endpoint_auth_method, redirect_uris: [RETURN_URL] }],
    clientAuthMethods: [token_endpoint_auth_method],
    pkce: { required: () => true },
    jwks: { keys: [await exportJWK(privateKey)] },
    claims: { openid: ['sub'], email: ['email'], profile: ['given_name'] },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: `${sub}@outside.example`, given_name: 'Far' }),
    }),
    ttl: { AccessToken: 600, IdToken: 600, Interaction: 600, Session: 600, Grant: 600 },
  });
  server.on('request', provider.callback());
  return issuer;
}

test.each(['client_secret_basic', 'client_secret_post'])(
  'oidc-provider, which takes %s and gives the email by userinfo alone, signs a user in',
  async (method) => {
    const issuer = await startOidcProvider(method);
    const browser = browserAtHub(issuer, { issuer, ...CLIENT });
    await browser.open(initiate(issuer));
    await browser.submit({ login: 'far.user', password: 'any' });
    const page = await browser.submit();
    expect(page.url.href).toBe(`${ORIGIN}/sp/expenses/`);
    expect(page.text).toContain('far.user@outside.example');
    expect(page.text).toContain('Far');
  },
);

test('a second Launchpath process signs a user in by SAML, OIDC and OAuth', async () => {
  const client = { ...CLIENT, redirect_uris: [RETURN_URL] };
  const far = {
    users: [{ username: 'far.user', password: 'launch-path-demo' }],
    apps: [
      { id: 1, name: 'By SAML', saml: { entity_id: HUB, acs_url: RETURN_URL } },
      { id: 2, name: 'By OIDC', oidc: client },
      { id: 3, name: 'By OAuth', oauth: { ...client, client_id: 'plain' } },
    ],
  };
  const file = join(scratchFolder(), 'far.yaml');
  writeFileSync(file, JSON.stringify({ tenants: { far } }));
  const base = new URL('/idp/far', (await serveCli(['--config', file])).url).href;
  const metadata = `${base}/saml/metadata/1`;
  const oauth = {
    ...CLIENT,
    client_id: 'plain',
    issuer: base,
    authorization_endpoint: `${base}/oauth/authorize`,
    token_endpoint: `${base}/oauth/token`,
    userinfo_endpoint: `${base}/oauth/profile`,
  };

  for (const [start, idp] of [
    [initiate(metadata), { metadata: `${metadata}?not-the-entity-id` }],
    [`${base}/start/1?RelayState=APPID%3D1004`, { metadata }],
    [initiate(metadata), { metadata: await (await fetch(metadata)).text() }],
    [initiate(`${base}/oidc/2`), { issuer: `${base}/oidc/2`, ...CLIENT }],
    [initiate(base), oauth],
  ]) {
    const browser = browserAtHub(base, idp);
    expect((await browser.open(start)).text, start).toContain('Sign in to far');
    const page = await browser.signIn('far.user');
    expect(page.text, start).toContain('signed in as far.user@far.example');
    expect(page.url.href).toBe(`${ORIGIN}/sp/expenses/`);
  }
});

test('an IdP that is down is named, and the others still work', async () => {
  const browser = testMock(({ tenants }) => tenants.hub.trusted_idps.unshift(DOWN)).browser();
  expect((await browser.open(initiate('urn:down'))).text).toMatch(/that of Down, .*could not reach/);
  await browser.open(initiate(`${SPOKE}/saml/metadata/2001`));
  expect((await browser.signIn('spoke.user')).url.href).toBe(`${ORIGIN}/sp/expenses/`);
});

test("a spoke set up from the hub's metadata can encrypt for it", async () => {
  const metadata = await (await testMock().fetch(`${HUB}/access/metadata`)).text();
  const mock = testMock(
    ({ tenants }) => (tenants.spoke.apps[0].saml = { metadata, encrypt_assertion: true }),
  );
  const browser = mock.browser();
  browser.autoPost = false;
  await browser.open(`${SPOKE}/start/2001`);
  const [form] = (await browser.signIn('spoke.user')).forms;
  expect(atob(form.fields.SAMLResponse)).toContain('EncryptedAssertion');
  expect((await browser.submit()).url.href).toBe(`${HUB}/portal`);
});

test("an IdP's metadata may be served as UTF-16", async () => {
  const xml = await (await testMock().fetch(`${SPOKE}/saml/metadata/2001`)).text();
  const mock = testMock(({ tenants }) => (tenants.hub.trusted_idps = [{ ...DOWN, id: 'globex' }]), {
    fetch: async () => new Response(Buffer.from(`\uFEFF${xml}`, 'utf16le')),
  });
  const page = await mock.browser().open(initiate(`${SPOKE}/saml/metadata/2001`));
  expect(page.text).toContain('Sign in to Globex');
});
