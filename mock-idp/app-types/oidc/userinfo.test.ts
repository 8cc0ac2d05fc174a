import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { post, relyingParty } from './testing/relying-party.ts';

const INVALID_TOKEN = { status: 401, error: 'invalid_token', error_description: 'invalid token provided' };
const bearer = (token) => ({ authorization: `Bearer ${token}` });

test("userinfo gives the claims of the token's scopes", async () => {
  const rp = await relyingParty(testMock());
  const { access_token } = await rp.signIn({ scope: 'openid' });
  expect(await client.fetchUserInfo(rp.config, access_token, '101')).toEqual({
    sub: '101',
    email: 'local.user@acme.example',
    preferred_username: 'local.user',
    name: 'Local User',
  });
});

test.each([
  [{}, 'no bearer token provided'],
  [{ authorization: 'Token abc' }, 'invalid authorization header value format'],
])('the headers %o are refused', async (headers, error_description) => {
  expect(await post(testMock(), '/me', {}, headers)).toEqual({
    status: 400,
    error: 'invalid_request',
    error_description,
  });
});

test('an ID token, an altered token, an expired one and one from before a reset are refused', async () => {
  const mock = testMock();
  const { access_token, id_token } = await (await relyingParty(mock)).signIn();
  const altered = access_token.replace(/[^.]+$/, id_token!.split('.')[2]);
  expect(await post(mock, '/me', {}, bearer(access_token))).toMatchObject({ status: 200 });
  expect(await post(mock, '/me', {}, bearer(id_token))).toEqual(INVALID_TOKEN);
  expect(await post(mock, '/me', {}, bearer(altered))).toEqual(INVALID_TOKEN);
  mock.advanceClock(3601);
  expect(await post(mock, '/me', {}, bearer(access_token))).toEqual(INVALID_TOKEN);
  await mock.fetch('/_mock/reset', { method: 'POST' });
  expect(await post(mock, '/me', {}, bearer(access_token))).toEqual(INVALID_TOKEN);
});
