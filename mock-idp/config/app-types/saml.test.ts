import { X509Certificate } from 'node:crypto';
import { generateServiceProviderMetadata } from '@node-saml/node-saml';
import { expect, test } from 'vitest';
import { ACS, ENTITY_ID, testKey } from '../../app-types/saml/testing/wiki.ts';
import { EMAIL_NAME_ID } from '../../formats/saml/names.ts';
import { parseConfig } from '../parse.ts';

const [key, next] = await Promise.all([testKey('wiki'), testKey('spoke')]);
const urls = { entity_id: ENTITY_ID, acs_url: ACS };
const world = (saml) => parseConfig({ tenants: { hub: { apps: [{ name: 'Wiki', saml }] } } });
const read = (saml) => world(saml).tenants.hub.apps[0].saml;
const metadata = generateServiceProviderMetadata({
  issuer: ENTITY_ID,
  callbackUrl: ACS,
  logoutCallbackUrl: `${ACS}/slo`,
  privateKey: key.pem(),
  publicCerts: [key.certificate, next.certificate],
  decryptionPvk: next.pem(),
  decryptionCert: next.certificate,
});

test("node-saml's metadata gives the same settings as the keys written out", () => {
  expect(read({ metadata })).toEqual(
    read({
      ...urls,
      slo_url: `${ACS}/slo`,
      slo_binding: 'post',
      sign: 'both',
      name_id_format: EMAIL_NAME_ID,
      certificate: [key.certificate, next.certificate],
      encryption_certificate: next.certificate,
      require_signed_requests: true,
    }),
  );
  expect(parseConfig(world({ metadata }))).toEqual(world({ metadata }));
});

test('the default of several ACS URLs is the one marked so, and a key beside the metadata wins', () => {
  const several = metadata.replace(
    /<AssertionConsumerService[^>]*>/,
    (acs) => acs.replace('"1"', '"0"').replace('isDefault="true"', '').replace(ACS, `${ACS}0`) + acs,
  );
  expect(read({ metadata: several, sign: 'assertion' })).toMatchObject({
    acs_url: ACS,
    acs_urls: { 0: `${ACS}0`, 1: ACS },
    sign: 'assertion',
  });
});

test('a certificate may be bare base64, and an algorithm its URI', () => {
  const { raw } = new X509Certificate(key.certificate);
  const saml = read({
    ...urls,
    certificate: raw.toString('base64'),
    signature_algorithm: 'http://www.w3.org/2000/09/xmldsig#rsa-sha1',
  });
  expect([new X509Certificate(saml.certificate).raw, saml.signature_algorithm]).toEqual([raw, 'SHA-1']);
});

test.each([
  ['metadata: cannot be read. The XML is malformed', { metadata: metadata.slice(0, 300) }],
  ['paste the XML itself', { metadata: 'sp.xml' }],
  ['no SPSSODescriptor', { metadata: metadata.replaceAll('SPSSO', 'IDPSSO') }],
  ['no AssertionConsumerService', { metadata: metadata.replaceAll('HTTP-POST', 'HTTP-Artifact') }],
  ['not one whole RSA certificate', { ...urls, certificate: key.certificate.slice(0, 300) }],
  ['not one whole RSA certificate', { ...urls, certificate: key.pem() }],
  ['encrypt_assertion: needs', { ...urls, encrypt_assertion: true }],
  ['encrypt_name_id: needs', { ...urls, encrypt_name_id: true }],
  ['require_signed_requests: needs', { ...urls, require_signed_requests: true }],
  ['not a NameID format', { ...urls, name_id_format: 'mail' }],
  ['SHA-256', { ...urls, signature_algorithm: 'md5' }],
])('refuses settings with the words "%s"', (words, saml) => {
  expect(() => read(saml)).toThrow(words);
});
