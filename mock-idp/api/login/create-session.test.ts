import { describe, expect, test } from 'vitest';
import { HUB, ORIGIN } from '../../testing/test-mock.ts';
import { AUTHENTICATOR_ID, loginApi } from './testing/login-api.ts';

const APP = 'http://localhost:8080';
const OTHER = 'http://localhost:9090';
const ALLOW = { 'Custom-Allowed-Origin-Header-1': `http://localhost:7070, ${APP}/login` };

const form = (session_token: string, headers = {}) => ({
  body: new URLSearchParams({ session_token }),
  headers,
});
const script = (session_token: string, origin?: string) => ({
  body: JSON.stringify({ session_token }),
  headers: { 'content-type': 'application/json', ...(origin && { origin }) },
});
const outcome = ({ status, headers }: Response) => ({
  status,
  origin: headers.get('access-control-allow-origin'),
  cookie: headers.has('set-cookie'),
});
const refused = (status: number) => ({ status, origin: null, cookie: false });

describe('by form post', () => {
  test('starts a session in which other apps open', async () => {
    const { start, mock } = await loginApi();
    const browser = mock.browser();
    const { session_token } = await start('local.user');
    expect((await browser.open(`${HUB}/session_via_api_token`, { session_token })).url.href).toBe(
      `${HUB}/portal`,
    );
    const expenses = await browser.click('Expenses');
    expect(expenses.url.href).toBe(`${ORIGIN}/sp/expenses/`);
    expect(expenses.text).toContain('local.user@acme.example');
  });

  test.each([
    [{ return_to_url: `${APP}/home` }, `${APP}/home`],
    [{}, `${APP}/login`],
  ])('with %j leads to %s, from another site too', async (more, target) => {
    const { start, session } = await loginApi();
    const direct = await session(
      form((await start('local.user', more)).session_token, { referer: `${APP}/login` }),
    );
    expect(direct.headers.get('location')).toBe(target);

    const { session_token } = await start('local.user', more);
    const crossSite = {
      referer: `${APP}/login`,
      'sec-fetch-site': 'cross-site',
      'upgrade-insecure-requests': '1',
    };
    expect(outcome(await session(form(session_token, crossSite)))).toMatchObject({
      status: 200,
      cookie: false,
    });
    const again = await session(form(session_token, { referer: `${HUB}/session_via_api_token` }));
    expect(again.headers.get('location')).toBe(target);
  });

  test('sends a used, expired, empty or state token to the sign-in page', async () => {
    const { start, session, mock } = await loginApi();
    const expired = (await start('local.user')).session_token;
    mock.advanceClock(120);
    const used = (await start('local.user')).session_token;
    await session(form(used));
    for (const token of [used, expired, '', (await start('mfa.user')).state_token]) {
      const { headers } = await session(form(token));
      expect([headers.get('location'), headers.has('set-cookie')]).toEqual([`${HUB}/login`, false]);
    }
  });
});

describe('by CORS', () => {
  test('works once, and only from an origin of its own token', async () => {
    const { start, session } = await loginApi();
    await start('local.user', {}, { 'Custom-Allowed-Origin-Header-1': OTHER });
    const { session_token } = await start('local.user', {}, ALLOW);
    expect(outcome(await session(script(session_token, OTHER)))).toEqual(refused(403));
    expect(outcome(await session(form(session_token, { origin: OTHER, 'sec-fetch-mode': 'cors' })))).toEqual(
      refused(403),
    );
    const accepted = await session(script(session_token, APP));
    expect(outcome(accepted)).toEqual({ status: 200, origin: APP, cookie: true });
    expect(accepted.headers.get('access-control-allow-credentials')).toBe('true');
    expect(outcome(await session(script(session_token, APP)))).toEqual(refused(401));
  });

  test.each([2, 10])('works from an origin in the header numbered %i', async (number) => {
    const { start, session } = await loginApi();
    const headers = { ...ALLOW, [`Custom-Allowed-Origin-Header-${number}`]: OTHER };
    for (const origin of [APP, OTHER]) {
      const { session_token } = await start('local.user', {}, headers);
      expect(outcome(await session(script(session_token, origin)))).toEqual({
        status: 200,
        origin,
        cookie: true,
      });
    }
  });

  test('passes a preflight only while a token allows its origin', async () => {
    const { start, session, mock } = await loginApi();
    const ask = async (origin: string) => outcome(await session({ method: 'OPTIONS', headers: { origin } }));
    await start('local.user', {}, ALLOW);
    expect(await ask(APP)).toEqual({ status: 204, origin: APP, cookie: false });
    expect(await ask(OTHER)).toEqual(refused(403));
    mock.advanceClock(120);
    expect(await ask(APP)).toEqual(refused(403));
  });

  test('keeps the origins through MFA', async () => {
    const { start, session, api, otp } = await loginApi();
    const { state_token } = await start('mfa.user', {}, ALLOW);
    const { body } = await api.post('/api/1/verify_factor', {
      state_token,
      device_id: AUTHENTICATOR_ID,
      otp_token: await otp(AUTHENTICATOR_ID),
    });
    expect((await session(script(body.data[0].session_token, APP))).status).toBe(200);
  });

  test('knows no wildcard, and takes a call without an Origin', async () => {
    const { start, session } = await loginApi();
    const { session_token } = await start('local.user', {}, { 'Custom-Allowed-Origin-Header-1': '*, null' });
    for (const origin of [APP, 'null'])
      expect(outcome(await session(script(session_token, origin)))).toEqual(refused(403));
    expect(outcome(await session(script(session_token)))).toEqual({
      status: 200,
      origin: null,
      cookie: true,
    });
  });

  test('refuses a user who was locked meanwhile', async () => {
    const { start, session, logIn } = await loginApi(
      ({ tenants }) => (tenants.hub.policies[0].max_failed_attempts = 1),
    );
    const { session_token } = await start('local.user', {}, ALLOW);
    await logIn('local.user', { password: 'wrong' });
    expect(outcome(await session(script(session_token, APP)))).toEqual(refused(401));
  });

  test.each(['', '{', '{}', '{"session_token":1}'])('refuses the body %j', async (body) => {
    expect(outcome(await (await loginApi()).session({ ...script('', APP), body }))).toEqual(refused(400));
  });

  test('warns when the browser will drop the cookie', async () => {
    const { start, session, mock } = await loginApi();
    const { body, headers } = script((await start('local.user', {}, ALLOW)).session_token, APP);
    await session({ body, headers: { ...headers, 'sec-fetch-site': 'cross-site' } });
    expect(mock.notes()).toContainEqual({ kind: 'warning', text: expect.stringContaining('--https') });
  });
});
