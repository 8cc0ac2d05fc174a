import { describe, expect, test } from 'vitest';
import { ACS, testKey } from '../../app-types/saml/testing/wiki.ts';
import { keyDescriptor } from '../../formats/saml/metadata.ts';
import * as names from '../../formats/saml/names.ts';
import { DSIG } from '../../formats/xml/key-info.ts';
import { parseConfig } from '../parse.ts';

const { EMAIL_NAME_ID, PERSISTENT_NAME_ID, TRANSIENT_NAME_ID, POST_BINDING, REDIRECT_BINDING } = names;
const ARTIFACT = POST_BINDING.replace('POST', 'Artifact');
const SLO = 'http://localhost:8080/slo';
const { certificate } = await testKey('wiki');

const service = (name, binding, more = '', url = SLO) =>
  `<${name} Binding="${binding}" Location="${url}" ${more}/>`;
const formats = (...all) => all.map((format) => `<NameIDFormat>${format}</NameIDFormat>`).join('');
const key = (...methods) =>
  keyDescriptor(certificate, 'encryption').markup.replace(
    '</KeyDescriptor>',
    `${methods.map((name) => `<EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#${name}"/>`).join('')}$&`,
  );
const entity = (role, inner) =>
  `<EntityDescriptor xmlns="${names.METADATA}" entityID="urn:party"><${role} protocolSupportEnumeration="${names.SAMLP}">${inner}</${role}></EntityDescriptor>`;
const sp = (inner = '') =>
  entity('SPSSODescriptor', inner + service('AssertionConsumerService', POST_BINDING, 'index="0"', ACS));
const idp = (inner = '') =>
  entity(
    'IDPSSODescriptor',
    inner + keyDescriptor(certificate, 'signing').markup + service('SingleSignOnService', REDIRECT_BINDING),
  );

function check(tenant) {
  const warnings = [];
  const config = parseConfig({ tenants: { hub: tenant } }, undefined, undefined, ({ message }) =>
    warnings.push(message),
  );
  expect(parseConfig(JSON.parse(JSON.stringify(config)))).toEqual(config);
  return { saml: config.tenants.hub.apps[0]?.saml, warnings };
}
const checkSp = (metadata, keys = {}) => check({ apps: [{ name: 'Wiki', saml: { metadata, ...keys } }] });
const checkIdp = (metadata) => check({ trusted_idps: [{ name: 'Partner', metadata }] });
const answersElsewhere = service('SingleLogoutService', POST_BINDING, `ResponseLocation="${SLO}/done"`);
const requested =
  '<AttributeConsumingService index="0"><RequestedAttribute Name="mail"/></AttributeConsumingService>';

test.each([
  [answersElsewhere, { slo_url: SLO, slo_binding: 'post', slo_response_url: `${SLO}/done` }],
  [answersElsewhere + service('SingleLogoutService', REDIRECT_BINDING), { slo_binding: 'redirect' }],
  [
    formats('urn:badge', PERSISTENT_NAME_ID, TRANSIENT_NAME_ID),
    { default_name_id_format: PERSISTENT_NAME_ID },
  ],
  [formats(PERSISTENT_NAME_ID, EMAIL_NAME_ID), { default_name_id_format: undefined }],
  [key('tripledes-cbc', 'aes128-cbc'), { encryption_algorithm: 'aes128-cbc' }],
  [service('AssertionConsumerService', ARTIFACT, 'index="1"'), { acs_urls: { 0: ACS } }],
])("honours a part of an SP's metadata, and the checked config reads back (%#)", (inner, settings) => {
  expect(checkSp(sp(inner))).toMatchObject({ saml: settings, warnings: [] });
});

test('a written slo_url takes the responses too', () => {
  expect(checkSp(sp(answersElsewhere), { slo_url: '/slo' }).saml.slo_response_url).toBeUndefined();
});

describe.each([
  ['an SP', sp, checkSp],
  ['an IdP', idp, checkIdp],
])('the metadata of %s', (_name, build, read) => {
  const until = (time) => build().replace('entityID', `validUntil="${time}" cacheDuration="PT1H" $&`);

  test.each([
    ['expired at 2001-01-01T00:00:00Z', until('2001-01-01T00:00:00Z')],
    [
      'expired at',
      `<EntitiesDescriptor xmlns="${names.METADATA}" validUntil="2001-01-01T00:00:00Z">${build()}</EntitiesDescriptor>`,
    ],
    ['not a time', until('soon')],
    ['Signature', build(`<Signature xmlns="${DSIG}"/>`)],
    ['SAML 2.0 only', build().replace('2.0:protocol', '1.1:protocol')],
    ['without an X509Certificate', build('<KeyDescriptor/>')],
    ['"SigningMethod"', build('<Extensions><SigningMethod xmlns="urn:example"/></Extensions>')],
    ['AdditionalMetadataLocation', build().replace('</EntityD', '<AdditionalMetadataLocation/>$&')],
    [
      'ArtifactResolutionService, ManageNameIDService',
      build('<ArtifactResolutionService/><ManageNameIDService/>'),
    ],
    ['NameIDFormat "urn:badge"', build(formats('urn:badge'))],
  ])('gets the warning "%s"', (words, metadata) => {
    expect(read(metadata).warnings).toEqual([expect.stringContaining(words)]);
  });

  test('gets no warning for what only describes the party', () => {
    const described = until('2999-01-01T00:00:00Z').replace('</EntityD', '<Organization/><ContactPerson/>$&');
    expect(read(described).warnings).toEqual([]);
  });
});

test.each([
  ['SingleLogoutService on the binding', service('SingleLogoutService', ARTIFACT), {}],
  [
    'AssertionConsumerService on the binding',
    service('AssertionConsumerService', ARTIFACT, 'isDefault="true"'),
    {},
  ],
  ['Location "/slo"', service('SingleLogoutService', POST_BINDING, '', '/slo'), {}],
  ['RequestedAttribute "mail"', requested, {}],
  ['"tripledes-cbc"', key('tripledes-cbc'), { encrypt_assertion: true }],
  ['"rsa-1_5"', key('rsa-1_5'), { encrypt_name_id: true }],
  [
    'no KeyDescriptor for encryption',
    keyDescriptor(certificate, 'signing').markup,
    { encrypt_assertion: true },
  ],
])('warns an SP with the words "%s"', (words, inner, keys) => {
  expect(checkSp(sp(inner), keys).warnings).toEqual([expect.stringContaining(words)]);
});

test('a key that settles the matter ends the warning', () => {
  const keys = { name_id_format: 'urn:badge', attributes: { mail: 'email' } };
  expect(checkSp(sp(formats('urn:badge') + requested), keys).warnings).toEqual([]);
});

test.each(['SingleLogoutService', 'NameIDMappingService', 'AssertionIDRequestService', 'AttributeProfile'])(
  "warns of an IdP's %s",
  (name) => expect(checkIdp(idp(`<${name}/>`)).warnings).toEqual([expect.stringContaining(name)]),
);

test.each([
  [{ field: 'rolez', join: ';' }, 'did you mean "roles"'],
  [{ field: 'roles', value: 'x' }, 'or { value:'],
  [{ join: ';' }, '{ field: roles, join: ";" }'],
])('refuses the attribute %j', (source, words) => {
  expect(() => checkSp(sp(), { attributes: { Role: source } })).toThrow(words);
});
