// The requests of saml2aws and of onelogin-aws-assume-role, in their order and form, and what each reads of the answers.
import { describe, expect, test } from 'vitest';
import { apiCaller } from '../testing/api-client.ts';
import { credentials, loginApi, MFA_USER, nameIdIn, withProtect } from './testing/login-api.ts';

const GRANT = { grant_type: 'client_credentials' };

async function connect(tokenHeader: string, bearer: string) {
  const { mock, otp, inbox } = await loginApi(withProtect);
  const token = await apiCaller(mock, { authorization: tokenHeader }).post('/auth/oauth2/v2/token', GRANT);
  return { mock, otp, inbox, api: apiCaller(mock, { authorization: bearer + token.body.access_token }) };
}

describe('saml2aws', () => {
  async function choose(factor: string) {
    const world = await connect(`Basic ${btoa('api-client:api-secret')}`, 'bearer: ');
    const { body } = await world.api.post(
      '/api/2/saml_assertion',
      credentials('mfa.user', { app_id: '1004' }),
    );
    expect(body.message).toBe('MFA is required for this user');
    const device_id = String(body.devices.find(({ device_type }) => device_type === factor).device_id);
    const request = { app_id: '1004', device_id, do_not_notify: false, state_token: body.state_token };
    const verify = (more = {}) =>
      world.api.post('/api/2/saml_assertion/verify_factor', { ...request, ...more });
    async function expectAssertion(more) {
      const answer = await verify(more);
      expect([answer.status, answer.body.message]).toEqual([200, 'Success']);
      expect(await nameIdIn(world.mock, answer.body.data)).toBe(MFA_USER.email);
    }
    return { ...world, device_id, verify, expectAssertion };
  }

  test('sends a push, and polls until it is approved', async () => {
    const { mock, verify, expectAssertion } = await choose('OneLogin Protect');
    await verify();
    mock.advanceClock(59);
    expect(await verify({ do_not_notify: true })).toMatchObject({
      status: 200,
      body: { message: 'Authentication pending on OL Protect' },
    });
    await mock.control.answerPush('mfa.user', 'approve');
    await expectAssertion({ do_not_notify: true });
  });

  test('stops at a denial, by its status', async () => {
    const { mock, verify } = await choose('OneLogin Protect');
    await verify();
    await mock.control.answerPush('mfa.user', 'deny');
    expect(await verify({ do_not_notify: true })).toMatchObject({
      status: 401,
      body: { message: 'Failed authentication with this factor' },
    });
  });

  test('asks for an SMS, and sends its code', async () => {
    const { inbox, verify, expectAssertion } = await choose('OneLogin SMS');
    await verify();
    await expectAssertion({ otp_token: (await inbox())[0].code });
  });

  test("sends an authenticator's code", async () => {
    const { otp, device_id, expectAssertion } = await choose('Google Authenticator');
    await expectAssertion({ otp_token: await otp(device_id) });
  });
});

describe.each([1, 2])('onelogin-aws-assume-role, on version %i', (version) => {
  const path = `/api/${version}/saml_assertion`;
  const isPending = ({ status, body }) =>
    status === 200 && (version === 1 ? body.status.type === 'pending' : body.message.includes('pending'));

  async function choose(factor: string) {
    const world = await connect('client_id:api-client, client_secret:api-secret', 'bearer ');
    const { body } = await world.api.post(path, credentials('mfa.user', { app_id: '1004' }));
    const { user, state_token, devices } = version === 1 ? body.data[0] : body;
    const { otp_devices } = (await world.api.get(`/api/1/users/${user.id}/otp_devices`)).body.data;
    const { id } = otp_devices.find((each) => each.active && each.type_display_name === factor);
    // If its credential may not read users, the client uses this list.
    expect(devices).toContainEqual({ device_id: id, device_type: factor });
    const request = { app_id: 1004, device_id: String(id), state_token, do_not_notify: true };
    const verify = (more = {}) => world.api.post(`${path}/verify_factor`, { ...request, ...more });
    async function expectAssertion(more = {}) {
      const answer = (await verify(more)).body;
      expect((answer.status ?? answer).message).toBe('Success');
      expect(await nameIdIn(world.mock, answer.data)).toBe(MFA_USER.email);
    }
    return { ...world, id, verify, expectAssertion };
  }

  test('sends a push, and polls until it is approved', async () => {
    const { mock, verify, expectAssertion } = await choose('OneLogin Protect');
    expect(isPending(await verify({ do_not_notify: false }))).toBe(true);
    mock.advanceClock(15);
    expect(isPending(await verify())).toBe(true);
    await mock.control.answerPush('mfa.user', 'approve');
    await expectAssertion();
  });

  test("falls back on Protect's code when the push has no answer", async () => {
    const { mock, otp, id, verify, expectAssertion } = await choose('OneLogin Protect');
    let answer = await verify({ do_not_notify: false });
    for (let polls = 0; polls < 6 && isPending(answer); polls++) {
      mock.advanceClock(15);
      answer = await verify();
    }
    expect(answer.status).toBe(401);
    await expectAssertion({ otp_token: await otp(id) });
  });

  test('asks for an SMS with do_not_notify, and again after a wrong code', async () => {
    const { inbox, verify, expectAssertion } = await choose('OneLogin SMS');
    await verify();
    expect((await verify({ otp_token: '1' })).status).toBe(401);
    await verify();
    await expectAssertion({ otp_token: (await inbox())[1].code });
  });

  test("sends an authenticator's code", async () => {
    const { otp, id, expectAssertion } = await choose('Google Authenticator');
    await expectAssertion({ otp_token: await otp(id) });
  });
});

test('otp_devices describes each device without its secret, and takes either name for SMS in the config', async () => {
  const { api } = await loginApi(
    ({ tenants }) => (tenants.hub.users[1].mfa_devices[1].type = 'OneLogin SMS'),
  );
  const named = (name) => ({
    active: true,
    auth_factor_name: name,
    type_display_name: name,
    user_display_name: name,
  });
  expect((await api.get('/api/1/users/102/otp_devices')).body.data.otp_devices).toEqual([
    { id: 222222, ...named('Google Authenticator'), default: true, needs_trigger: false },
    {
      id: 999999,
      ...named('OneLogin SMS'),
      default: false,
      needs_trigger: true,
      phone_number: '+15555550102',
    },
  ]);
  expect((await api.get('/api/1/users/101/otp_devices')).body.data).toEqual({ otp_devices: [] });
  expect((await api.get('/api/1/users/9/otp_devices')).status).toBe(404);
  expect((await api.get('/api/1/users/102/otp_devices', { authorization: 'bearer a' })).status).toBe(401);
});
