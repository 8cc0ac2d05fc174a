import { createLocalJWKSet, jwtVerify } from 'jose';
import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { testMock } from '../../../testing/test-mock.ts';
import { basic, ISSUER, post, relyingParty, SERVER_APP } from '../testing/relying-party.ts';

const SERVER = basic('server-app', 'server-app-secret');
const LOGIN = { username: 'local.user', password: 'launch-path-demo', scope: 'openid profile' };

describe('the password grant', () => {
  test('gives an access token, and a refresh token for offline_access only', async () => {
    const { config } = await relyingParty(testMock(), SERVER_APP);
    const plain = await client.genericGrantRequest(config, 'password', LOGIN);
    expect(Object.keys(plain).sort()).toEqual(['access_token', 'expires_in', 'token_type']);
    expect(await client.fetchUserInfo(config, plain.access_token, '101')).toMatchObject({
      title: 'Developer',
    });
    const offline = await client.genericGrantRequest(config, 'password', {
      ...LOGIN,
      scope: 'openid offline_access',
    });
    expect((await client.refreshTokenGrant(config, offline.refresh_token!)).claims()!.sub).toBe('101');
  });

  test.each([
    [{ password: 'wrong' }, SERVER, 'Authentication Failed'],
    [{ username: 'nobody' }, SERVER, 'Authentication Failed'],
    [{ username: 'locked.user' }, SERVER, 'Access is unauthorized'],
    [{ username: 'outsider' }, SERVER, 'Access is unauthorized'],
    [{ username: '' }, SERVER, 'missing required parameter(s). (username)'],
    [{}, basic('nobody', 'x'), 'Resource not found'],
  ])('with %o is refused', async (changes, headers, error_description) => {
    const mock = testMock(({ tenants }) =>
      tenants.hub.users.push({ username: 'outsider', password: LOGIN.password } as never),
    );
    expect(await post(mock, '/token', { grant_type: 'password', ...LOGIN, ...changes }, headers)).toEqual({
      status: 400,
      error: 'invalid_request',
      error_description,
    });
  });
});

describe('client credentials', () => {
  test('give a signed token for the resource, with no user', async () => {
    const mock = testMock();
    const { config } = await relyingParty(mock, SERVER_APP);
    const tokens = await client.clientCredentialsGrant(config, {
      resource: 'https://api.test',
      scope: 'read',
    });
    const keys = createLocalJWKSet(await (await mock.fetch(`${ISSUER}/certs`)).json());
    const { payload } = await jwtVerify(tokens.access_token, keys, {
      issuer: ISSUER,
      audience: 'https://api.test',
    });
    expect([tokens.expires_in, payload.scope, payload.sub, payload.jti!.length]).toEqual([
      600,
      'read',
      undefined,
      21,
    ]);
    await expect(
      client.fetchUserInfo(config, tokens.access_token, client.skipSubjectCheck),
    ).rejects.toMatchObject({ status: 401 });
  });

  test('are refused to a public client', async () => {
    expect(
      await post(testMock(), '/token', { grant_type: 'client_credentials', client_id: 'portal' }),
    ).toMatchObject({ status: 401 });
  });
});

test('a refresh may narrow the scope, and never widen it', async () => {
  const rp = await relyingParty(testMock());
  const { refresh_token } = await rp.signIn();
  await expect(
    client.refreshTokenGrant(rp.config, refresh_token!, { scope: 'openid phone' }),
  ).rejects.toMatchObject({ error: 'invalid_scope' });
  const { access_token } = await client.refreshTokenGrant(rp.config, refresh_token!, { scope: 'openid' });
  expect(await client.fetchUserInfo(rp.config, access_token, '101')).not.toHaveProperty('title');
});

test.each([
  [{ grant_type: 'magic' }, 'unsupported grant_type requested (magic)'],
  [
    { grant_type: 'client_credentials', client_secret: 'x' },
    'client authentication must only be provided using one mechanism',
  ],
  [
    { grant_type: 'client_credentials', client_id: 'portal' },
    'mismatch in body and authorization client ids',
  ],
])('the token request %o is refused', async (fields, error_description) => {
  expect(await post(testMock(), '/token', fields, SERVER)).toMatchObject({ status: 400, error_description });
});

test('Basic is refused to an app that posts its secret', async () => {
  const mock = testMock(
    ({ tenants }) => (tenants.hub.apps[2].oidc!.token_endpoint_auth_method = 'client_secret_post'),
  );
  expect(await post(mock, '/token', { grant_type: 'client_credentials' }, SERVER)).toMatchObject({
    error_description: 'client_secret must be provided in the body',
  });
});

test('a JSON body is refused by name', async () => {
  const response = await testMock().fetch(`${ISSUER}/token`, {
    method: 'POST',
    body: '{}',
    headers: { 'content-type': 'application/json' },
  });
  expect((await response.json()).error_description).toContain('x-www-form-urlencoded');
});
