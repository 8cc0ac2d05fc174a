import { expect, test } from 'vitest';
import { apiCaller, apiClient } from '../../api/testing/api-client.ts';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';

const password = 'launch-path-demo';
const appServer = (mock) => apiCaller(mock, {}, `${ORIGIN}/sp/custom-login`);
const logIn = (mock, user: string) => appServer(mock).post('/login', { username_or_email: user, password });

test('the calls that it shows hold no secret', async () => {
  const mock = testMock();
  const first = (await logIn(mock, 'mfa.user')).body;
  const { code } = await (await mock.fetch('/_mock/otp?user=mfa.user')).json();
  const { state_token } = first.outcome;
  const second = (
    await appServer(mock).post('/verify', { state_token, device_id: '222222', otp_token: code })
  ).body;
  expect(second.outcome.kind).toBe('authenticated');

  const shown = JSON.stringify([first.calls, second.calls]);
  const secrets = [password, code, state_token, second.outcome.session_token, (await apiClient(mock)).token];
  for (const secret of [...secrets, 'api-secret', btoa('api-client:api-secret')])
    expect(shown).not.toContain(secret);
});

test('credentials that may only authenticate lead to the tenant’s portal', async () => {
  const mock = testMock(({ tenants }) => (tenants.hub.api_credentials[0].scope = 'Authentication Only'));
  expect((await logIn(mock, 'local.user')).body.outcome.apps).toEqual([
    { name: 'Your apps at Acme', url: `${HUB}/portal` },
  ]);
});

test('it says what to add when the config has no API credentials', async () => {
  const { status, body } = await logIn(
    testMock(({ tenants }) => (tenants.hub.api_credentials = [])),
    'local.user',
  );
  expect([status, body.fix]).toEqual([404, expect.stringContaining('api_credentials')]);
});

test.each(['/login', '/verify'])('%s refuses a malformed body', async (path) => {
  expect((await appServer(testMock()).post(path, '{')).status).toBe(400);
});
