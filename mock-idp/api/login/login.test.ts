import { describe, expect, test } from 'vitest';
import { HUB } from '../../testing/test-mock.ts';
import { apiCaller, v1Error } from '../testing/api-client.ts';
import {
  AUTHENTICATOR_ID,
  credentials,
  DEVICES,
  loginApi,
  MFA_USER,
  NOW,
  SMS_ID,
} from './testing/login-api.ts';

const TOKEN = expect.stringMatching(/^[0-9a-f]{40}$/);
const VERIFY = '/api/1/login/verify_factor';
const status = (message: string, type = 'success') => ({ type, message, code: 200, error: false });
const badRequest = (message = 'bad request') => v1Error(400, 'bad request', message);
const unauthorized = (message: string) => v1Error(401, 'Unauthorized', message);
const LOCKED = unauthorized('User is locked. Access is unauthorized');
const STATE_GONE = badRequest('State token is invalid or expired');

describe('the password step', () => {
  test('gives a session token for two minutes, and starts no session', async () => {
    const { logIn } = await loginApi(undefined, { now: () => NOW });
    const { body, headers } = await logIn('local.user@acme.example');
    expect(body).toEqual({
      status: status('Success'),
      data: [
        {
          status: 'Authenticated',
          user: {
            id: 101,
            username: 'local.user',
            email: 'local.user@acme.example',
            firstname: 'Local',
            lastname: 'User',
          },
          return_to_url: null,
          expires_at: '2030/01/07 05:56:21 +0000',
          session_token: TOKEN,
        },
      ],
    });
    expect(headers.has('set-cookie')).toBe(false);
  });

  test.each([
    ['local.user', { password: 'wrong' }, unauthorized('Authentication Failed: Invalid user credentials')],
    ['nobody', {}, badRequest()],
    ['locked.user', {}, LOCKED],
    ['local.user', { subdomain: 'spoke' }, unauthorized('Invalid subdomain')],
    ['', {}, badRequest('username is empty')],
    ['local.user', { password: undefined }, badRequest('password is empty')],
    ['local.user', { subdomain: 7 }, badRequest()],
    ['local.user', { return_to_url: 'javascript:alert(1)' }, badRequest()],
  ])('refuses %j with %j', async (user, more, error) => {
    const answer = await (await loginApi()).logIn(user, more);
    expect([answer.status, answer.body]).toEqual([error.status.code, error]);
  });

  test.each([
    [{ status: 'password_expired' }, unauthorized('Password expired')],
    [{ status: 'suspended' }, unauthorized('User is suspended. Access is unauthorized')],
    [{ policy_id: 2 }, badRequest('MFA is required but the user has not set up any factors')],
  ])('refuses a user with %j', async (change, error) => {
    const { logIn } = await loginApi(({ tenants }) => Object.assign(tenants.hub.users[0], change));
    expect((await logIn('local.user')).body).toEqual(error);
  });
});

describe.each([
  '/api/1/login/auth',
  VERIFY,
  '/api/1/verify_factor',
  ...[1, 2].flatMap((version) => [
    `/api/${version}/saml_assertion`,
    `/api/${version}/saml_assertion/verify_factor`,
  ]),
])('%s', (path) => {
  test('answers a malformed body with a 400, and counts no failed attempt', async () => {
    const { api, logIn } = await loginApi(({ tenants }) => (tenants.hub.policies[0].max_failed_attempts = 1));
    const wrongTypes = credentials('local.user', {
      password: 1,
      app_id: 1004,
      device_id: {},
      state_token: [],
    });
    for (const body of ['', '{', 'null', '[]', '"text"', {}, wrongTypes])
      expect((await api.post(path, body)).status).toBe(400);
    expect((await logIn('local.user')).status).toBe(200);
  });

  test('needs a token with a scope that may log users in', async () => {
    const { api, mock } = await loginApi(
      ({ tenants }) => (tenants.hub.api_credentials[0].scope = 'Read All'),
    );
    expect(JSON.stringify((await api.post(path, {})).body)).toContain('Insufficient Permission');
    expect((await apiCaller(mock, { authorization: 'bearer unknown' }).post(path, {})).status).toBe(401);
  });
});

describe('the second factor', () => {
  test('is asked for in place of a session token', async () => {
    expect((await (await loginApi()).logIn('mfa.user')).body).toEqual({
      status: status('MFA is required for this user'),
      data: [
        { callback_url: `${HUB}/api/1/verify_factor`, user: MFA_USER, devices: DEVICES, state_token: TOKEN },
      ],
    });
  });

  test.each([VERIFY, '/api/1/verify_factor'])('passes once at %s', async (path) => {
    const { api, start, otp } = await loginApi();
    const { state_token } = await start('mfa.user', { return_to_url: 'http://localhost:8080/back' });
    const request = { state_token, device_id: AUTHENTICATOR_ID, otp_token: await otp(AUTHENTICATOR_ID) };
    expect((await api.post(path, request)).body.data).toEqual([
      {
        status: 'Authenticated',
        user: MFA_USER,
        return_to_url: 'http://localhost:8080/back',
        expires_at: expect.any(String),
        session_token: TOKEN,
      },
    ]);
    expect((await api.post(path, request)).body).toEqual(STATE_GONE);
  });

  test('by SMS is pending until the code comes back', async () => {
    const { api, start, inbox } = await loginApi();
    const request = { state_token: (await start('mfa.user')).state_token, device_id: Number(SMS_ID) };
    const pending = {
      status: status('SMS token sent to your mobile device. Authentication pending.', 'pending'),
    };
    expect((await api.post(VERIFY, request)).body).toEqual(pending);
    expect((await api.post(VERIFY, { ...request, do_not_notify: true })).body).toEqual(pending);
    const messages = await inbox();
    expect(messages).toEqual([messages[0], messages[0]]);
    expect(
      (await api.post(VERIFY, { ...request, otp_token: messages[0].code })).body.data[0].session_token,
    ).toEqual(TOKEN);
  });

  test.each([
    [{ otp_token: 'wrong' }, unauthorized('Failed authentication with this factor')],
    [{ otp_token: '' }, badRequest('OTP token blank')],
    [{ otp_token: 123456 }, badRequest()],
    [{ device_id: '1' }, badRequest('Factor could not be found')],
  ])('refuses %j, and allows another try', async (change, error) => {
    const { api, start, otp } = await loginApi();
    const { state_token } = await start('mfa.user');
    const request = { state_token, device_id: AUTHENTICATOR_ID, otp_token: await otp(AUTHENTICATOR_ID) };
    expect((await api.post(VERIFY, { ...request, ...change })).body).toEqual(error);
    expect((await api.post(VERIFY, request)).status).toBe(200);
  });

  test('has two minutes', async () => {
    const { api, start, mock } = await loginApi(undefined, { now: () => NOW });
    const request = { state_token: (await start('mfa.user')).state_token, device_id: SMS_ID };
    mock.advanceClock(119);
    expect((await api.post(VERIFY, request)).status).toBe(200);
    mock.advanceClock(1);
    expect((await api.post(VERIFY, request)).body).toEqual(STATE_GONE);
  });

  test('locks the account after wrong codes, though the password was right in between', async () => {
    const { api, start, logIn } = await loginApi(
      ({ tenants }) => (tenants.hub.policies[1].max_failed_attempts = 2),
    );
    for (const otp_token of ['wrong', 'again']) {
      const { state_token } = await start('mfa.user');
      await api.post(VERIFY, { state_token, device_id: AUTHENTICATOR_ID, otp_token });
    }
    expect((await logIn('mfa.user')).body).toEqual(LOCKED);
  });
});

describe('`fields`', () => {
  test('chooses what the answer says of the user', async () => {
    const { start } = await loginApi();
    const fields = 'title, custom_attributes.sso_start_page,custom_attributes.unset';
    expect((await start('local.user', { fields })).user).toEqual({
      id: 101,
      title: 'Developer',
      custom_attributes: { sso_start_page: expect.stringMatching(/1010$/), unset: null },
    });
  });

  test('holds through the MFA step', async () => {
    const { api, start, otp } = await loginApi();
    const { user, state_token } = await start('mfa.user', { fields: 'role_id' });
    expect(user).toEqual({ id: 102, role_id: [1, 2] });
    const factor = { state_token, device_id: AUTHENTICATOR_ID, otp_token: await otp(AUTHENTICATOR_ID) };
    expect((await api.post(VERIFY, factor)).body.data[0].user).toEqual(user);
  });

  test('is refused if it names an unknown field, or is too long', async () => {
    const { logIn } = await loginApi();
    expect((await logIn('local.user', { fields: 'password' })).body).toEqual(
      badRequest('Invalid display field(s) for User: password'),
    );
    expect((await logIn('local.user', { fields: 'id,'.repeat(700) })).body).toEqual(badRequest());
  });
});
