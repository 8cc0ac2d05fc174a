import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { INVALID_GRANT, ISSUER, post, relyingParty, SERVER_APP } from './testing/relying-party.ts';

async function signedIn() {
  const mock = testMock();
  const rp = await relyingParty(mock, SERVER_APP);
  const tokens = await rp.signIn();
  const isActive = async (token) => (await client.tokenIntrospection(rp.config, token)).active;
  return { mock, config: rp.config, tokens, isActive };
}

test('introspection describes a live token, and says no more of any other', async () => {
  const { mock, config, tokens } = await signedIn();
  expect(await client.tokenIntrospection(config, tokens.access_token)).toMatchObject({
    active: true,
    token_type: 'access_token',
    sub: '101',
    client_id: 'server-app',
    iss: ISSUER,
    jti: expect.any(String),
  });
  expect(await client.tokenIntrospection(config, 'nonsense')).toEqual({ active: false });
  expect(await client.tokenIntrospection((await relyingParty(mock)).config, tokens.access_token)).toEqual({
    active: false,
  });
  mock.advanceClock(3601);
  expect(await client.tokenIntrospection(config, tokens.access_token)).toEqual({ active: false });
});

test('introspection needs a token and a client', async () => {
  expect(await post(testMock(), '/token/introspection', { client_id: 'portal' })).toEqual({
    status: 400,
    error: 'invalid_request',
    error_description: 'missing required parameter(s). (token)',
  });
  expect(await post(testMock(), '/token/introspection', { token: 'x' })).toMatchObject({ status: 401 });
});

test('revoking an access token leaves the refresh token', async () => {
  const { config, tokens, isActive } = await signedIn();
  await client.tokenRevocation(config, tokens.access_token);
  expect([await isActive(tokens.access_token), await isActive(tokens.refresh_token)]).toEqual([false, true]);
});

test('revoking a refresh token ends its grant', async () => {
  const { config, tokens, isActive } = await signedIn();
  await client.tokenRevocation(config, tokens.refresh_token!);
  expect(await isActive(tokens.access_token)).toBe(false);
  await expect(client.refreshTokenGrant(config, tokens.refresh_token!)).rejects.toMatchObject(INVALID_GRANT);
});

test("a client cannot revoke another's token", async () => {
  const { mock, tokens, isActive } = await signedIn();
  expect(
    await post(mock, '/token/revocation', { client_id: 'portal', token: tokens.access_token }),
  ).toMatchObject({ status: 400 });
  expect(await isActive(tokens.access_token)).toBe(true);
});
