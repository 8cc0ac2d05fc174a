import { SAML } from '@node-saml/node-saml';
import { readIdpMetadata } from '../../../formats/saml/idp-metadata.ts';
import { HUB, ORIGIN, type TestMock, testMock } from '../../../testing/test-mock.ts';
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

export const PROTECT_ID = '777777';
export const withProtect = ({ tenants }) =>
  tenants.hub.users[1].mfa_devices.push({ id: Number(PROTECT_ID), type: 'OneLogin Protect' });

/** The NameID of a response for Expenses, if node-saml accepts it. */
export async function nameIdIn(mock: TestMock, SAMLResponse: string) {
  const { certificates } = readIdpMetadata(await (await mock.fetch(`${HUB}/saml/metadata/1004`)).text());
  const sp = new SAML({
    issuer: `${ORIGIN}/sp/expenses`,
    callbackUrl: `${ORIGIN}/sp/expenses/acs`,
    idpCert: certificates,
  });
  return (await sp.validatePostResponseAsync({ SAMLResponse })).profile.nameID;
}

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
