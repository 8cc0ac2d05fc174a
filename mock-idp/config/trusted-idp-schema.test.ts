import { expect, test } from 'vitest';
import { parseConfig } from './parse.ts';

const URL = 'https://idp.test';
const OIDC = { issuer: URL, client_id: 'hub' };
const OAUTH = { authorization_endpoint: URL, token_endpoint: URL, userinfo_endpoint: URL, client_id: 'hub' };
const withIdp = (idp) => parseConfig({ tenants: { hub: { trusted_idps: [{ name: 'Far', ...idp }] } } });
const rows = (...attributes) => ({ ...OIDC, jit: { attributes } });

test.each([
  ['oidc', OIDC],
  ['oauth', OAUTH],
  ['saml', { metadata: URL }],
])('the protocol %s is inferred, and the result reads as itself', (protocol, idp) => {
  const config = withIdp(idp);
  expect(config.tenants.hub.trusted_idps[0].protocol).toBe(protocol);
  expect(parseConfig(config)).toEqual(config);
});

test.each([
  [{}, 'needs tenant and app_id, or issuer, or metadata'],
  [{ tenant: 'hub', protocol: 'saml' }, 'app_id: is needed for a tenant of this file'],
  [{ issuer: URL }, 'client_id: is needed for an outside OIDC IdP'],
  [{ ...OIDC, issuer: 'idp.test' }, 'issuer: is not an http or https URL'],
  [{ ...OIDC, protocol: 'oauth' }, 'token_endpoint: is needed for an outside OAuth IdP'],
  [{ ...OIDC, protocol: 'saml' }, 'protocol: '],
  [{ ...OIDC, metadata: URL }, 'issuer: is not for an outside SAML IdP'],
  [{ ...OIDC, token_endpoint_auth_method: 'client_secret_post' }, 'needs a client_secret'],
  [{ metadata: 'idp.xml' }, 'is neither an http or https URL nor XML'],
  [rows({ value: '{email}', field: 'email' }), 'not of the form {tidp.NAME}'],
  [rows({ value: 'sub', field: 'id' }), 'cannot be mapped'],
  [rows({ value: 'a', field: 'title' }, { value: 'b', field: 'title' }), '"title" is a duplicate'],
])('the Trusted IdP %j is refused', (idp, words) => {
  expect(() => withIdp(idp)).toThrow(words);
});

test('an oauth app cannot share the client id of an oidc app', () => {
  const apps = ['oidc', 'oauth'].map((type) => ({ name: type, [type]: { client_id: 'same' } }));
  expect(() => parseConfig({ tenants: { hub: { apps } } })).toThrow('"same" is a duplicate');
});
