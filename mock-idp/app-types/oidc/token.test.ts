import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import {
  basic,
  INVALID_GRANT,
  ISSUER,
  PORTAL,
  post,
  relyingParty,
  SERVER_APP,
} from './testing/relying-party.ts';

async function withCode() {
  const mock = testMock();
  const rp = await relyingParty(mock);
  const fields = {
    grant_type: 'authorization_code',
    client_id: 'portal',
    code: (await rp.authorize()).searchParams.get('code')!,
    redirect_uri: PORTAL.redirectUri,
    code_verifier: rp.checks.pkceCodeVerifier,
  };
  return { mock, rp, fields };
}

describe('a code', () => {
  test.each([
    ['a wrong verifier', { code_verifier: 'x'.repeat(43) }],
    ['no verifier', { code_verifier: '' }],
    ['another redirect URI', { redirect_uri: 'http://localhost:3000/other' }],
    ['a made-up code', { code: 'nonsense' }],
  ])('is refused with %s, and is not lost', async (_, changes) => {
    const { mock, fields } = await withCode();
    expect(await post(mock, '/token', { ...fields, ...changes })).toEqual(INVALID_GRANT);
    expect(await post(mock, '/token', fields)).toMatchObject({ status: 200 });
  });

  test('is refused to another client', async () => {
    const { mock, fields } = await withCode();
    const headers = basic('server-app', 'server-app-secret');
    expect(await post(mock, '/token', { ...fields, client_id: 'server-app' }, headers)).toEqual(
      INVALID_GRANT,
    );
  });

  test('expires after ten minutes', async () => {
    const { mock, fields } = await withCode();
    mock.advanceClock(601);
    expect(await post(mock, '/token', fields)).toEqual(INVALID_GRANT);
  });

  test('works once, and a second use revokes what the first gave', async () => {
    const { mock, rp, fields } = await withCode();
    const first = await post(mock, '/token', fields);
    expect(await post(mock, '/token', fields)).toEqual(INVALID_GRANT);
    await expect(client.fetchUserInfo(rp.config, first.access_token, '101')).rejects.toMatchObject({
      status: 401,
    });
    await expect(client.refreshTokenGrant(rp.config, first.refresh_token)).rejects.toMatchObject(
      INVALID_GRANT,
    );
  });

  test('that was never issued revokes nothing, even if it starts as a real one did', async () => {
    const { mock, rp, fields } = await withCode();
    const { access_token } = await post(mock, '/token', fields);
    const code = fields.code.slice(0, 16).padEnd(43, 'x');
    expect(await post(mock, '/token', { ...fields, code })).toEqual(INVALID_GRANT);
    expect(await client.fetchUserInfo(rp.config, access_token, '101')).toMatchObject({ sub: '101' });
  });

  test('issued without a challenge takes no verifier', async () => {
    const rp = await relyingParty(testMock(), SERVER_APP);
    const callback = await rp.authorize({ code_challenge: undefined, code_challenge_method: undefined });
    await expect(rp.redeem(callback)).rejects.toMatchObject(INVALID_GRANT);
    expect((await rp.redeem(callback, { pkceCodeVerifier: undefined })).claims()!.sub).toBe('101');
  });

  test('takes a short verifier, with a warning in the trace', async () => {
    const mock = testMock();
    const rp = await relyingParty(mock);
    const callback = await rp.authorize({
      code_challenge: await client.calculatePKCECodeChallenge('helloworld'),
    });
    await rp.redeem(callback, { pkceCodeVerifier: 'helloworld' });
    expect(mock.notes()).toContainEqual({ kind: 'warning', text: expect.stringContaining('10 characters') });
  });
});

describe('a refresh token', () => {
  test('rotates, and a reused one ends the grant', async () => {
    const rp = await relyingParty(testMock());
    const first = await rp.signIn();
    const second = await client.refreshTokenGrant(rp.config, first.refresh_token!);
    expect(second.refresh_token).not.toBe(first.refresh_token);
    expect(second.claims()).toMatchObject({ sub: '101', auth_time: first.claims()!.auth_time });
    await expect(client.refreshTokenGrant(rp.config, first.refresh_token!)).rejects.toMatchObject(
      INVALID_GRANT,
    );
    await expect(client.refreshTokenGrant(rp.config, second.refresh_token!)).rejects.toMatchObject(
      INVALID_GRANT,
    );
  });

  test('expires', async () => {
    const mock = testMock();
    const rp = await relyingParty(mock);
    const { refresh_token } = await rp.signIn();
    mock.advanceClock(86_401);
    await expect(client.refreshTokenGrant(rp.config, refresh_token!)).rejects.toMatchObject(INVALID_GRANT);
  });

  test('is refused once altered', async () => {
    const rp = await relyingParty(testMock());
    const token = (await rp.signIn()).refresh_token!;
    const altered = token.slice(0, 40) + (token[40] === 'A' ? 'B' : 'A') + token.slice(41);
    await expect(client.refreshTokenGrant(rp.config, altered)).rejects.toMatchObject(INVALID_GRANT);
  });

  test('is not issued to an app without refresh_token_ttl', async () => {
    const rp = await relyingParty(
      testMock(({ tenants }) => delete tenants.hub.apps[0].oidc!.refresh_token_ttl),
    );
    expect((await rp.signIn()).refresh_token).toBeUndefined();
  });
});

test.each([
  ['a wrong secret', {}, basic('server-app', 'wrong')],
  ['no secret', { client_id: 'server-app' }, {}],
  ["a method that is not the app's", { client_id: 'server-app', client_secret: 'server-app-secret' }, {}],
  ['an unknown client', { client_id: 'nobody' }, {}],
])('client authentication fails with %s', async (_, fields, headers) => {
  expect(
    await post(testMock(), '/token', { grant_type: 'authorization_code', code: 'x', ...fields }, headers),
  ).toEqual({
    status: 401,
    error: 'invalid_client',
    error_description: 'client authentication failed',
  });
});

test.each(['/token', '/me', '/certs', '/.well-known/openid-configuration'])(
  '%s is open to a SPA, errors too',
  async (path) => {
    const mock = testMock();
    const headers = { origin: 'http://localhost:5173', 'access-control-request-headers': 'authorization' };
    const preflight = await mock.fetch(ISSUER + path, { method: 'OPTIONS', headers });
    const call = await mock.fetch(ISSUER + path, { method: 'POST', headers });
    expect(preflight.status).toBe(204);
    expect(preflight.headers.get('access-control-allow-headers')).toBe('authorization');
    expect(call.ok).toBe(false);
    expect(call.headers.get('access-control-allow-origin')).toBe(headers.origin);
  },
);
