// The hub with one more SAML app, for an SP that we did not write to sign in to.
import { createPrivateKey } from 'node:crypto';
import { SAML, ValidateInResponseTo } from '@node-saml/node-saml';
import { createKeyRing } from '../../../core/keys/keys.ts';
import { readIdpMetadata } from '../../../formats/saml/idp-metadata.ts';
import { keyFiles } from '../../../hosts/node/key-files.ts';
import { HUB, TEST_STATE, testMock } from '../../../testing/test-mock.ts';

export const ENTITY_ID = 'urn:example:wiki';
export const ACS = 'http://localhost:8080/acs';
export const SSO = `${HUB}/trust/saml2/http-redirect/sso/7`;
export const EMAIL = 'local.user@acme.example';
export const FIRST_NAME = `Zoë <"O'Hara"> & 😀`;

export async function testKey(name: string) {
  const key = await createKeyRing(keyFiles(TEST_STATE)).get(name);
  const privateKey = createPrivateKey({ key: { ...key.privateJwk }, format: 'jwk' });
  const pem = (type: 'pkcs1' | 'pkcs8' = 'pkcs8') => privateKey.export({ type, format: 'pem' }).toString();
  return { ...key, pem };
}

export const decode = ({ posted }) => Buffer.from(posted.SAMLResponse, 'base64').toString();

/** `saml` is laid over the app's settings, and `tenant` over the hub's. */
export function wiki(saml = {}, { tenant = {}, roles = [] } = {}) {
  const mock = testMock(({ tenants: { hub } }) => {
    const urls = 'metadata' in saml ? {} : { entity_id: ENTITY_ID, acs_url: ACS };
    Object.assign(hub, tenant, {
      apps: [...hub.apps, { id: 7, name: 'Wiki', roles, saml: { ...urls, ...saml } }],
    });
    Object.assign(hub.users[0], { firstname: FIRST_NAME, custom_attributes: { teams: ['red', 'blue'] } });
  });
  const browser = mock.browser();
  const metadata = async () => (await mock.fetch(`${HUB}/saml/metadata/7`)).text();
  /** Opens the URL, and signs in if asked to. */
  const visit = async (url: string, posted?: Record<string, string>) => {
    const page = await browser.open(url, posted);
    return page.url.pathname.endsWith('/login') ? browser.signIn('local.user') : page;
  };
  const nodeSaml = async (options = {}) => {
    const sp = new SAML({
      issuer: ENTITY_ID,
      callbackUrl: ACS,
      entryPoint: SSO,
      idpCert: readIdpMetadata(await metadata()).certificates,
      wantAssertionsSigned: false,
      validateInResponseTo: ValidateInResponseTo.always,
      ...options,
    });
    const url = (relayState = '') => sp.getAuthorizeUrlAsync(relayState, undefined, {});
    const signIn = async () =>
      (await sp.validatePostResponseAsync((await visit(await url())).posted)).profile;
    return { sp, url, signIn };
  };
  return { mock, browser, metadata, visit, nodeSaml };
}
