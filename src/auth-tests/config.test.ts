import { expect, test } from 'vitest';
import { completeConfig } from '../auth/config.ts';

const required = { authority: 'https://provider.test/oidc', clientId: 'my-app' };
const complete = (options) => completeConfig({ ...required, ...options }, 'https://app.test/');

test('the authority and the client ID are enough', () => {
  expect(complete({})).toEqual({
    ...required,
    redirectUri: 'https://app.test/auth',
    postLogoutRedirectUri: 'https://app.test/',
    scope: 'openid profile email',
    defaultFlow: 'pkce',
  });
});

test.each([
  ['authority', undefined, 'missing'],
  ['authority', 'provider.test', '"provider.test"'],
  ['clientId', undefined, 'missing'],
  ['redirectUri', '/auth', '"/auth"'],
  ['postLogoutRedirectUri', '/', '"/"'],
  ['scope', 'email', '"email"'],
  ['defaultFlow', 'hybrid', '"hybrid"'],
])('refuses the %s %s by name', (name, value, shown) => {
  expect(() => complete({ [name]: value })).toThrow(`The ${name} option is ${shown}.`);
});
