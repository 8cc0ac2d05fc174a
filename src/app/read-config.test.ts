import { expect, test } from 'vitest';
import { readConfig } from './read-config.ts';

const appUrl = 'https://portal.test/team/';
const provider = { VITE_OIDC_AUTHORITY: 'https://provider.test/oidc/2', VITE_OIDC_CLIENT_ID: 'abc' };

test('two variables are enough, and the URLs follow the base path', () => {
  expect(readConfig(provider, appUrl)).toEqual({
    authority: 'https://provider.test/oidc/2',
    clientId: 'abc',
    redirectUri: 'https://portal.test/team/auth',
    postLogoutRedirectUri: appUrl,
    scope: 'openid profile email',
    defaultFlow: 'pkce',
  });
});

test('flow and scope apply to the fallback provider too', () => {
  const fallback = { authority: `${appUrl}idp`, clientId: 'portal' };
  const env = { VITE_OIDC_FLOW: 'implicit', VITE_OIDC_SCOPE: ' openid  params ' };
  expect(readConfig(env, appUrl, fallback)).toMatchObject({
    ...fallback,
    defaultFlow: 'implicit',
    scope: 'openid params',
  });
});

test.each([
  [{ VITE_OIDC_AUTHORITY: undefined }, /^VITE_OIDC_AUTHORITY is not set/],
  [{ VITE_OIDC_CLIENT_ID: ' ' }, /^VITE_OIDC_CLIENT_ID is not set/],
  [{ VITE_OIDC_AUTHORITY: 'provider.test' }, /is "provider.test".*issuer URL/],
  [{ VITE_OIDC_AUTHORITY: 'https://provider.test/.well-known/openid-configuration' }, /issuer URL/],
  [{ VITE_OIDC_FLOW: 'hybrid' }, /VITE_OIDC_FLOW is "hybrid"/],
  [{ VITE_OIDC_SCOPE: 'profile' }, /includes "openid"/],
])('refuses %o', (changes, cause) => {
  expect(() => readConfig({ ...provider, ...changes }, appUrl)).toThrow(cause);
});
