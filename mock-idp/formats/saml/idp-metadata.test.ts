import { X509Certificate } from 'node:crypto';
import { expect, test } from 'vitest';
import { makeKey } from '../certificates.ts';
import { buildIdpMetadata, readIdpMetadata } from './idp-metadata.ts';
import { EMAIL_NAME_ID, METADATA } from './names.ts';

const certificates = (await Promise.all([makeKey('old'), makeKey('new')])).map((key) => key.certificate);
const idp = {
  entityId: 'urn:idp',
  redirectSsoUrl: 'http://localhost/r?a&b',
  postSsoUrl: 'http://localhost/p',
};
const built = buildIdpMetadata({ ...idp, certificates }, EMAIL_NAME_ID);
const fingerprints = (pems) => pems.map((pem) => new X509Certificate(pem).fingerprint256);

test('metadata is read as it was built, with all its certificates', () => {
  const read = readIdpMetadata(built);
  expect(read).toMatchObject(idp);
  expect(fingerprints(read.certificates)).toEqual(fingerprints(certificates));
});

test.each([
  ['entityID', 'id', 'entityID'],
  [/IDPSSO/g, 'SPSSO', 'IDPSSODescriptor'],
  [/"signing"/g, '"encryption"', 'signing certificate'],
  [/http:\/\/localhost/g, 'javascript:', 'SingleSignOnService'],
])('refuses metadata with %s changed to %j', (from, to, cause) => {
  expect(() => readIdpMetadata(built.replace(from, to))).toThrow(cause);
});

test('reads an export with several entities, prefixes, keys without a use and only HTTP-POST', () => {
  const entity = buildIdpMetadata(
    { ...idp, redirectSsoUrl: undefined, sloUrl: 'http://localhost/slo', certificates },
    EMAIL_NAME_ID,
  )
    .replace(/^<\?.*?\?>| xmlns="[^"]*"| use="signing"/g, '')
    .replace(/<(\/?)(?=[A-Z])/g, '<$1md:');
  const exported = `\uFEFF<md:EntitiesDescriptor xmlns:md="${METADATA}"><md:EntityDescriptor entityID="urn:sp"/>${entity}</md:EntitiesDescriptor>`;
  const read = readIdpMetadata(exported);
  expect(read).toMatchObject({ ...idp, redirectSsoUrl: undefined, sloUrl: 'http://localhost/slo' });
  expect(read.certificates).toHaveLength(2);
});
