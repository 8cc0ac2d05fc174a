// The OpenID Foundation's Basic, Implicit and Config cases for a provider, by their names less "oidcc-".
import { decodeProtectedHeader } from 'jose';
import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { INVALID_GRANT, ISSUER, post, relyingParty, SERVER_APP } from './testing/relying-party.ts';

const unsignedJwt = (claims) =>
  [{ alg: 'none' }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.') +
  '.';
const answerAt = ({ search, hash }: URL) =>
  Object.fromEntries(new URLSearchParams((hash || search).slice(1)));

async function start(response_type = 'code', edit?) {
  const mock = testMock((config) => {
    config.tenants.hub.users[0].phone = '+15555550101';
    edit?.(config);
  });
  const rp = await relyingParty(mock, SERVER_APP);
  if (response_type !== 'code') client.useIdTokenResponseType(rp.config);

  async function finish(callback: URL, maxAge?: number) {
    if (response_type === 'code') {
      const tokens = await rp.redeem(callback, { maxAge });
      return { claims: tokens.claims()!, idToken: tokens.id_token!, accessToken: tokens.access_token };
    }
    const { id_token, access_token } = answerAt(callback);
    const claims = await client.implicitAuthentication(rp.config, callback, 'n-1', {
      expectedState: 'the state',
      maxAge,
    });
    return { claims, idToken: id_token, accessToken: access_token };
  }
  const open = (changes = {}) => rp.browser.open(rp.url({ response_type, ...changes }));
  const signIn = async (changes = {}) => finish(await rp.authorize({ response_type, ...changes }));
  /** The claims from userinfo or, with no access token, from the ID token. */
  async function profile(changes) {
    const { claims, accessToken } = await signIn(changes);
    return accessToken ? client.fetchUserInfo(rp.config, accessToken, claims.sub) : claims;
  }
  return { mock, rp, open, finish, signIn, profile };
}

describe.each(['code', 'id_token token', 'id_token'])('response_type %s', (type) => {
  test('server, idtoken-signature', async () => {
    const { claims, idToken, accessToken } = await (await start(type)).signIn();
    expect(claims).toMatchObject({ iss: ISSUER, aud: 'server-app', sub: '101', nonce: 'n-1' });
    expect(decodeProtectedHeader(idToken)).toEqual({ alg: 'RS256', typ: 'JWT', kid: expect.any(String) });
    expect([Boolean(accessToken), 'at_hash' in claims]).toEqual(Array(2).fill(type !== 'id_token'));
  });

  test.each([
    [
      'scope-profile',
      'openid profile',
      { given_name: 'Local', family_name: 'User', updated_at: expect.any(Number) },
    ],
    ['scope-email', 'openid email', { email: 'local.user@acme.example', email_verified: true }],
    ['scope-phone', 'openid phone', { phone_number: '+15555550101' }],
    [
      'scope-all, less address',
      'openid profile email phone',
      { given_name: 'Local', email_verified: true, phone_number: '+15555550101' },
    ],
  ])('%s', async (_, scope, expected) => {
    expect(await (await start(type)).profile({ scope })).toMatchObject(expected);
  });

  test('alternate-happy-flow', async () => {
    const { rp, finish } = await start(type);
    const url = new URL(
      rp.url({ scope: 'email openid', response_type: type.split(' ').reverse().join(' ') }),
    );
    url.search = new URLSearchParams([...url.searchParams].reverse()).toString();
    await rp.browser.open(url);
    expect((await finish((await rp.browser.signIn('local.user')).url)).claims.email_verified).toBe(true);
  });

  test.each([
    ['display-page', { display: 'page' }],
    ['display-popup', { display: 'popup' }],
    ['ui-locales', { ui_locales: 'se' }],
    ['claims-locales', { claims_locales: 'se' }],
    ['ensure-request-with-unknown-parameter-succeeds', { extra: 'foobar' }],
    ['ensure-request-with-acr-values-succeeds, with values that OneLogin lacks', { acr_values: '1 2' }],
  ])('%s', async (_, changes) => {
    expect((await (await start(type)).signIn(changes)).claims.sub).toBe('101');
  });

  test('login-hint', async () => {
    const { rp, open, finish } = await start(type);
    await open({ login_hint: 'local.user@acme.example' });
    expect((await finish((await rp.browser.submit({ password: 'launch-path-demo' })).url)).claims.sub).toBe(
      '101',
    );
  });

  test.each([
    ['prompt-login', { prompt: 'login' }, undefined],
    ['max-age-1', { max_age: '1' }, undefined],
    [
      'ensure-request-with-acr-values-succeeds',
      { acr_values: 'onelogin:nist:level:1:re-auth' },
      'onelogin:nist:level:1:re-auth',
    ],
  ])('%s asks again', async (_, changes, acr) => {
    const { mock, rp, open, finish, signIn } = await start(type);
    const first = await signIn();
    mock.advanceClock(2);
    expect((await open(changes)).text).toContain('Sign in to Acme');
    const { claims } = await finish((await rp.browser.signIn('local.user')).url, 1);
    expect(claims.auth_time).toBeGreaterThan(first.claims.auth_time!);
    expect(claims.acr).toBe(acr);
  });

  test.each([
    ['prompt-none-logged-in', () => ({ prompt: 'none' })],
    ['max-age-10000', () => ({ max_age: '10000' })],
    ['id-token-hint', (id_token_hint) => ({ prompt: 'none', id_token_hint })],
  ])('%s is silent', async (_, changes) => {
    const { mock, open, finish, signIn } = await start(type);
    const { claims, idToken } = await signIn();
    mock.advanceClock(2);
    const again = await finish((await open(changes(idToken))).url, 10_000);
    expect(again.claims).toMatchObject({ sub: claims.sub, auth_time: claims.auth_time });
  });

  test.each([
    ['response-type-missing', { response_type: undefined }, 'invalid_request'],
    ['prompt-none-not-logged-in', { prompt: 'none' }, 'login_required'],
    ['scope-address, which OneLogin rules out', { scope: 'openid address' }, 'invalid_scope'],
    [
      'request-uri-unsigned-supported-correctly-or-rejected-as-unsupported',
      { request_uri: 'https://rp.test/r' },
      'request_uri_not_supported',
    ],
    [
      'unsigned-request-object-supported-correctly-or-rejected-as-unsupported',
      { request: unsignedJwt({}) },
      'request_not_supported',
    ],
  ])('%s', async (_, changes, error) => {
    expect(answerAt((await (await start(type)).open(changes)).url)).toMatchObject({
      error,
      state: 'the state',
    });
  });

  test.each([
    ['ensure-registered-redirect-uri', {}],
    [
      'ensure-request-object-with-redirect-uri',
      { request: unsignedJwt({ redirect_uri: SERVER_APP.redirectUri }) },
    ],
  ])('%s', async (_, changes) => {
    const visit = await (
      await start(type)
    ).open({ redirect_uri: `${SERVER_APP.redirectUri}/other`, ...changes });
    expect([visit.status, visit.text]).toEqual([400, expect.stringContaining('redirect_uri_mismatch')]);
  });

  test('claims-essential', async () => {
    const wanted = { name: { essential: true }, given_name: { essential: true } };
    const claims = JSON.stringify({ [type === 'id_token' ? 'id_token' : 'userinfo']: wanted });
    expect(await (await start(type)).profile({ scope: 'openid', claims })).toMatchObject({
      name: 'Local User',
      given_name: 'Local',
    });
  });
});

describe.each(['code', 'id_token token'])('with an access token from %s', (type) => {
  test('userinfo-get, userinfo-post-header, userinfo-post-body', async () => {
    const { mock, rp, signIn } = await start(type);
    const { accessToken } = await signIn();
    const got = await client.fetchUserInfo(rp.config, accessToken, '101');
    const posted = await client.fetchProtectedResource(
      rp.config,
      accessToken,
      new URL(`${ISSUER}/me`),
      'POST',
    );
    expect(await posted.json()).toEqual(got);
    expect(await post(mock, '/me', { access_token: accessToken })).toEqual({ status: 200, ...got });
  });
});

test.each(['id_token token', 'id_token'])('ensure-request-without-nonce-fails, for %s', async (type) => {
  expect(answerAt((await (await start(type)).open({ nonce: undefined })).url).error).toBe('invalid_request');
});

describe('the code flow alone', () => {
  test('server-client-secret-post', async () => {
    const mock = testMock(
      ({ tenants }) => (tenants.hub.apps[2].oidc!.token_endpoint_auth_method = 'client_secret_post'),
    );
    const rp = await relyingParty(mock, {
      ...SERVER_APP,
      auth: client.ClientSecretPost('server-app-secret'),
    });
    expect((await rp.signIn()).claims()!.sub).toBe('101');
  });

  test('idtoken-unsigned, which OneLogin rules out', async () => {
    expect((await start()).rp.config.serverMetadata().id_token_signing_alg_values_supported).toEqual([
      'RS256',
    ]);
  });

  test('ensure-request-without-nonce-succeeds-for-code-flow', async () => {
    const { rp } = await start();
    const tokens = await rp.redeem(await rp.authorize({ nonce: undefined }), { expectedNonce: undefined });
    expect(tokens.claims()).not.toHaveProperty('nonce');
  });

  test.each([
    ['codereuse', 0],
    ['codereuse-30seconds', 30],
  ])('%s', async (_, seconds) => {
    const { mock, rp } = await start();
    const callback = await rp.authorize();
    const { access_token } = await rp.redeem(callback);
    mock.advanceClock(seconds);
    await expect(rp.redeem(callback)).rejects.toMatchObject(INVALID_GRANT);
    await expect(client.fetchUserInfo(rp.config, access_token, '101')).rejects.toMatchObject({ status: 401 });
  });

  test('ensure-post-request-succeeds, ensure-request-with-valid-pkce-succeeds', async () => {
    const { rp, finish } = await start();
    await rp.browser.open(`${ISSUER}/auth`, Object.fromEntries(new URL(rp.url()).searchParams));
    expect((await finish((await rp.browser.signIn('local.user')).url)).claims.sub).toBe('101');
  });

  test('refresh-token', async () => {
    const { mock, rp } = await start();
    const { refresh_token } = await rp.signIn();
    const other = await relyingParty(mock);
    await expect(client.refreshTokenGrant(other.config, refresh_token!)).rejects.toMatchObject(INVALID_GRANT);
    expect((await client.refreshTokenGrant(rp.config, refresh_token!)).claims()!.sub).toBe('101');
  });
});

test('discovery-endpoint-verification', async () => {
  const { mock, rp } = await start();
  const metadata = rp.config.serverMetadata();
  expect(metadata).toMatchObject({
    issuer: ISSUER,
    scopes_supported: expect.arrayContaining(['openid']),
    response_types_supported: ['code', 'id_token token', 'id_token'],
    grant_types_supported: expect.arrayContaining(['authorization_code', 'implicit']),
    subject_types_supported: ['public'],
  });
  for (const [name, url] of Object.entries(metadata).filter(([name]) => /_(endpoint|uri)$/.test(name))) {
    expect((await mock.fetch(String(url))).status, name).not.toBe(404);
  }
  const { keys } = await (await mock.fetch(metadata.jwks_uri!)).json();
  expect(keys).toEqual([
    { kty: 'RSA', e: 'AQAB', n: expect.any(String), kid: expect.any(String), status: 'active', use: 'sig' },
  ]);
});
