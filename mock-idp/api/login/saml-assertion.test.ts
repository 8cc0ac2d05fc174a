import { describe, expect, test } from 'vitest';
import { HUB } from '../../testing/test-mock.ts';
import { v1Error } from '../testing/api-client.ts';
import {
  AUTHENTICATOR_ID,
  credentials,
  DEVICES,
  loginApi,
  MFA_USER,
  nameIdIn,
  SMS_ID,
} from './testing/login-api.ts';

const INVALID = 'Authentication Failed: Invalid user credentials';

describe.each([1, 2])('version %i', (version) => {
  const path = `/api/${version}/saml_assertion`;
  const verify = `${path}/verify_factor`;
  const ask = (user: string, more = {}) => credentials(user, { app_id: '1004', ...more });
  const said = (message: string, type = 'success') =>
    version === 1 ? { status: { error: false, code: 200, type, message } } : { message };
  const challengeIn = (body) => (version === 1 ? body.data[0] : body);

  test('gives a response that node-saml accepts', async () => {
    const { api, mock } = await loginApi();
    const { body } = await api.post(path, ask('local.user'));
    expect(body).toEqual({ ...said('Success'), data: expect.any(String) });
    expect(await nameIdIn(mock, body.data)).toBe('local.user@acme.example');
  });

  test('with MFA gives it once, after the code', async () => {
    const { api, mock, otp } = await loginApi();
    const { body } = await api.post(path, ask('mfa.user'));
    const challenge = {
      state_token: expect.any(String),
      callback_url: HUB + verify,
      devices: [DEVICES[0], { ...DEVICES[1], device_type: 'OneLogin SMS' }],
      user: MFA_USER,
    };
    expect(body).toEqual({
      ...said('MFA is required for this user'),
      ...(version === 1 ? { data: [challenge] } : challenge),
    });

    const request = { app_id: '1004', device_id: SMS_ID, state_token: challengeIn(body).state_token };
    expect((await api.post(verify, request)).body).toEqual(
      said('SMS token sent to your mobile device. Authentication pending.', 'pending'),
    );
    const withCode = { ...request, otp_token: await otp(SMS_ID) };
    expect(await nameIdIn(mock, (await api.post(verify, withCode)).body.data)).toBe(MFA_USER.email);
    expect((await api.post(verify, withCode)).status).toBe(400);
  });

  test('binds a state token to its app and its API', async () => {
    const { api, otp } = await loginApi();
    const { state_token } = challengeIn((await api.post(path, ask('mfa.user'))).body);
    const request = {
      state_token,
      app_id: 1004,
      device_id: AUTHENTICATOR_ID,
      otp_token: await otp(AUTHENTICATOR_ID),
    };
    expect((await api.post(verify, { ...request, app_id: 1008 })).status).toBe(400);
    expect((await api.post('/api/1/login/verify_factor', request)).status).toBe(400);
    expect((await api.post(verify, request)).status).toBe(200);
  });

  test.each([
    ['local.user', { password: 'wrong' }, INVALID],
    ['nobody', {}, INVALID],
    ['locked.user', {}, 'User is locked. Access is unauthorized'],
    ['local.user', { subdomain: 'spoke' }, 'Invalid subdomain'],
  ])('refuses %s with %j', async (user, more, message) => {
    const { body } = await (await loginApi()).api.post(path, ask(user, more));
    expect(body).toEqual(
      version === 1
        ? v1Error(401, 'Unauthorized', message)
        : { message, statusCode: 401, name: 'Unauthorized' },
    );
  });

  test.each([
    ['', 400],
    ['1008', 403],
    ['1001', 404],
    ['9', 404],
  ])('answers the app_id %j with %i', async (app_id, status) => {
    expect((await (await loginApi()).api.post(path, ask('local.user', { app_id }))).status).toBe(status);
  });
});
