import { HUB, testMock } from '../../../testing/test-mock.ts';
import { apiClient } from '../../testing/api-client.ts';

export const NOW = Date.parse('2030-01-07T05:54:21.500Z');
export const AUTHENTICATOR_ID = '222222';
export const SMS_ID = '999999';
export const MFA_USER = {
  id: 102,
  username: 'mfa.user',
  email: 'mfa.user@acme.example',
  firstname: 'Mfa',
  lastname: 'User',
};
export const DEVICES = [
  { device_type: 'Google Authenticator', device_id: 222222 },
  { device_type: 'OneLogin OTP SMS', device_id: 999999 },
];

export const credentials = (user: string, more = {}) => ({
  username_or_email: user,
  password: 'launch-path-demo',
  subdomain: 'hub',
  ...more,
});

export async function loginApi(...setup: Parameters<typeof testMock>) {
  const mock = testMock(...setup);
  const api = await apiClient(mock);
  const control = async (path: string) => (await mock.fetch(`/_mock${path}`)).json();
  const logIn = (user: string, more = {}, headers = {}) =>
    api.post('/api/1/login/auth', credentials(user, more), headers);
  return {
    mock,
    api,
    logIn,
    inbox: () => control('/inbox'),
    otp: async (device: string) => (await control(`/otp?user=mfa.user&device=${device}`)).code,
    /** The `data[0]` of a login call. */
    start: async (...call: Parameters<typeof logIn>) => (await logIn(...call)).body.data[0],
    session: (init: RequestInit) => mock.fetch(`${HUB}/session_via_api_token`, { method: 'POST', ...init }),
  };
}
