import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { at, domainMock } from '../../testing/domain-mock.ts';

const CALLBACK = 'http://localhost:8080/callback';
const ISSUER = `${at('openid-connect')}/oidc`;

// The client lives at the second tenant, so that falling back on the first one would fail.
const mock = domainMock(({ tenants: { hub, spoke } }) => {
  const server = hub.apps.find(({ id }) => id === 1003);
  spoke.apps.push({ ...server, roles: [] });
  spoke.apps.push({ ...server, id: 2010, roles: [], oidc: { ...server.oidc, client_id: 'legacy' } });
});

async function signIn(issuer: string) {
  const config = await client.discovery(
    new URL(issuer),
    'legacy',
    {},
    client.ClientSecretBasic('server-app-secret'),
    {
      [client.customFetch]: (url, init) => mock.fetch(url, init),
      execute: [client.enableNonRepudiationChecks],
    },
  );
  const browser = mock.browser();
  await browser.open(
    client.buildAuthorizationUrl(config, { redirect_uri: CALLBACK, scope: 'openid profile' }),
  );
  const tokens = await client.authorizationCodeGrant(config, (await browser.signIn('spoke.user')).url);
  return { config, browser, tokens };
}

test.each(['openid-connect', 'openid-connect-eu', 'spoke'])(
  'openid-client signs in and out at %s',
  async (name) => {
    const issuer = `${at(name)}/oidc`;
    const { config, browser, tokens } = await signIn(issuer);
    expect(tokens.claims()).toMatchObject({ iss: issuer, sub: '201' });
    const endpoints = Object.entries(config.serverMetadata()).filter(([key]) => /_(endpoint|uri)$/.test(key));
    for (const [, url] of endpoints) expect(url).toContain(issuer);
    expect(await client.fetchUserInfo(config, tokens.access_token, '201')).toMatchObject({
      name: 'Spoke User',
    });
    expect(await client.tokenIntrospection(config, tokens.access_token)).toMatchObject({ active: true });
    expect((await client.refreshTokenGrant(config, tokens.refresh_token)).claims().iss).toBe(issuer);

    const back = 'http://localhost:8080/';
    const logout = client.buildEndSessionUrl(config, {
      id_token_hint: tokens.id_token,
      post_logout_redirect_uri: back,
    });
    expect((await browser.open(logout)).url.href).toBe(back);
    expect((await browser.open(`${at('spoke')}/portal`)).url.pathname).toBe('/login');
  },
);

test.each([
  [`/auth?client_id=server-app&redirect_uri=${CALLBACK}`, 'several-tenants'],
  [`/auth?client_id=nobody&redirect_uri=${CALLBACK}`, 'unknown-client'],
  ['/auth?client_id=legacy&redirect_uri=https://other.test/', 'unregistered-redirect-uri'],
  ['/logout', 'several-tenants'],
  ['/logout?client_id=nobody', 'unknown-client'],
  ['/logout?id_token_hint=made-up', 'invalid-id-token-hint'],
  ['/me', 'missing-bearer-token'],
  ['/2/certs', 'not-found'],
])('%s is refused', async (path, reason) => {
  expect((await mock.fetch(ISSUER + path)).status).toBeGreaterThanOrEqual(400);
  expect(mock.notes().at(-1)).toMatchObject({ reason });
});

test('a client id that two tenants have gets an error that names them', async () => {
  const response = await mock.fetch(`${ISSUER}/token`, {
    method: 'POST',
    headers: { authorization: `Basic ${btoa('server-app:server-app-secret')}` },
    body: new URLSearchParams({ grant_type: 'client_credentials' }),
  });
  expect(await response.json()).toEqual({
    error: 'invalid_request',
    error_description: 'The client id "server-app" fits several tenants: "hub", "spoke"',
  });
});

test('a request cannot choose an issuer that is not one of the shared hosts', async () => {
  const response = await mock.fetch(
    `${at('spoke')}/oidc/.well-known/openid-configuration?issuer_host=other.test`,
  );
  expect((await response.json()).issuer).toBe(`${at('spoke')}/oidc`);
});
