// The mock canonicalizes what it signs by itself, so two other implementations check every kind of signed message.
import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { testKey } from './app-types/saml/testing/wiki.ts';
import { buildAssertion, buildTokenResponse } from './app-types/wsfed/build-token.ts';
import { buildAuthnRequest } from './formats/saml/authn-request.ts';
import { buildFailure, buildResponse } from './formats/saml/build-response.ts';
import { buildLogoutRequest, buildLogoutResponse } from './formats/saml/logout-messages.ts';
import { signedPostFields } from './formats/saml/signed-bindings.ts';
import { decryptXml } from './formats/xml/encryption.ts';
import { DSIG } from './formats/xml/key-info.ts';
import { signXml } from './formats/xml/sign.ts';
import { xml } from './formats/xml/template.ts';
import { needs, xmlsec } from './testing/saml/outside-tools.ts';

const key = await testKey('wiki');
const now = Date.UTC(2030, 0, 1);

const LEGAL = [
  ...'\r\n\t "\'&<>\u0085\u2028\u2029\u00a0é😀\u{10FFFF}',
  '\r\n',
  ']]>',
  '/>',
  '<!--',
  '-->',
  '$&',
];
const LIKE_MARKUP = ['&amp;', '&gt;', '&#x85;', ' ID="x"', ' xmlns:xs="x"', '</saml:Issuer>'];
const ILLEGAL = ['\0', '\u000b', '\u001b', '\ufffe', '\uffff', '\ud800'];
const UNITS = [...LEGAL, ...LIKE_MARKUP, ...ILLEGAL];
const EXAMPLES = [UNITS.join(''), '', ' ', '\t\r\n '];

const awkward = fc.string({
  unit: fc.oneof(fc.constantFrom(...UNITS), fc.string({ unit: 'grapheme', maxLength: 1 })),
});
// xml-crypto has no SHA-384, so only xmlsec1 checks that.
const hashes = fc.constantFrom('SHA-1', 'SHA-256', 'SHA-512');
const replaced = (value) => value.toWellFormed().replace(/[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');

const parse = (source) => new DOMParser().parseFromString(source, 'text/xml');
const named = (document, name) => Array.from(document.getElementsByTagNameNS('*', name));

/** A response with the value wherever one goes. */
const response = (sign, encryption?, more?) => (value, signer) => {
  const fields = 'issuer acsUrl inResponseTo audience nameId nameIdFormat sessionIndex authnContext';
  const content = Object.fromEntries(fields.split(' ').map((field) => [field, value]));
  return buildResponse(
    { ...content, attributes: { [value]: [value, value] }, now, authenticatedAt: now, ...more },
    { ...signer, sign },
    encryption,
  );
};
const posted = (build) => async (value, signer) => {
  const message = { xml: build(value, { issuer: value, destination: value }) };
  return Buffer.from(
    (await signedPostFields('SAMLRequest', message, signer)).SAMLRequest,
    'base64',
  ).toString();
};
async function wsFedToken(value, signer) {
  const times = { authenticatedAt: now, issuedAt: now, expiresAt: now };
  const claims = [[`${value}/name`, [value]]];
  const token = { id: '_1', issuer: value, realm: value, email: value, claims, ...times };
  return buildTokenResponse(token, await signXml(buildAssertion(token), signer));
}

const ENVELOPE = 'Issuer Response@Destination Response@InResponseTo';
const RESPONSE = `${ENVELOPE} NameID NameID@Format SubjectConfirmationData@Recipient SubjectConfirmationData@InResponseTo Audience AuthnStatement@SessionIndex AuthnContextClassRef Attribute@Name AttributeValue`;

/** Each kind of message: how to make it, how many signatures it has, and where the value is to be found. */
const MESSAGES = [
  ['a signed response', response('response'), 1, RESPONSE],
  ['a signed assertion', response('assertion'), 1, RESPONSE],
  ['a response with both signatures', response('both'), 2, RESPONSE],
  ['an encrypted assertion and NameID', response('both', { assertion: key, nameId: key }), 2, RESPONSE],
  [
    'a comment in a value',
    response('both', {}, { writeValue: (value) => xml`<!---->${value}` }),
    2,
    RESPONSE,
  ],
  [
    'a failure',
    (value, signer) =>
      buildFailure(
        { issuer: value, acsUrl: value, inResponseTo: value, now },
        { code: value, subcode: value, message: value },
        signer,
      ),
    1,
    `${ENVELOPE} StatusCode@Value StatusMessage`,
  ],
  [
    'an AuthnRequest',
    posted((value, to) => buildAuthnRequest({ ...to, id: '_1', acsUrl: value, subject: value }, now)),
    1,
    'Issuer AuthnRequest@Destination AuthnRequest@AssertionConsumerServiceURL NameID?',
  ],
  [
    'a LogoutRequest',
    posted(
      (value, to) =>
        buildLogoutRequest(to, { nameId: value, nameIdFormat: value, sessionIndex: value }, now).xml,
    ),
    1,
    'Issuer LogoutRequest@Destination NameID NameID@Format SessionIndex?',
  ],
  [
    'a LogoutResponse',
    posted((value, to) => buildLogoutResponse(to, value, [value, value], now)),
    1,
    'Issuer LogoutResponse@Destination LogoutResponse@InResponseTo StatusCode@Value',
  ],
  [
    'a WS-Federation token',
    wsFedToken,
    1,
    'Assertion@Issuer Audience Address NameIdentifier Attribute@AttributeNamespace AttributeValue',
  ],
];

/** The message, followed by each part that is encrypted in it. */
async function withDecrypted(source) {
  const [data] = named(parse(source), 'EncryptedData');
  if (!data) return [source];
  return [source, ...(await withDecrypted((await decryptXml(data.parentNode, [key.privateJwk])).source))];
}

const signaturesIn = (source) => Array.from(parse(source).getElementsByTagNameNS(DSIG, 'Signature'));

function verifies(source, signature) {
  const idAttribute = 'AssertionID';
  const signed = new SignedXml({ publicCert: key.certificate, idAttribute, getCertFromKeyInfo: () => null });
  signed.loadSignature(signature);
  return signed.checkSignature(source);
}

const RUNS = { seed: 1, numRuns: 12, examples: EXAMPLES.map((value) => [value, 'SHA-256']) };

test.each(MESSAGES)('xml-crypto verifies %s, and any value is read back', (_, make, count, places) =>
  fc.assert(
    fc.asyncProperty(awkward, hashes, async (value, hash) => {
      const sources = await withDecrypted(await make(value, { key, hash }));
      const verdicts = sources.flatMap((source) => signaturesIn(source).map((one) => verifies(source, one)));
      expect(verdicts).toEqual(Array(count).fill(true));
      const documents = sources.map(parse);
      for (const place of places.split(' ')) {
        // A question mark is for an element that is left out when its value is empty.
        if (place.endsWith('?') && !value) continue;
        const [name, attribute] = place.split(/[@?]/);
        const found = documents
          .flatMap((document) => named(document, name))
          .map((element) => (attribute ? element.getAttribute(attribute) : element.textContent));
        expect([...new Set(found)], place).toEqual([replaced(value)]);
      }
    }),
    RUNS,
  ),
);

describe('xmlsec1', () => {
  needs('xmlsec1');
  const ids = ['Response', 'Assertion', 'AuthnRequest', 'LogoutRequest', 'LogoutResponse']
    .flatMap((name) => ['--id-attr:ID', name])
    .concat('--id-attr:AssertionID', 'Assertion');

  /** Checks one signature of each document, and gives how many held. A single process keeps the test quick. */
  function countVerified(sources, position) {
    const files = Object.fromEntries(sources.map((source, index) => [`${index}.xml`, source]));
    const signature = `(//*[local-name()='Signature'])[${position}]`;
    const trust = ['--pubkey-cert-pem', 'key.pem', '--enabled-key-data', 'rsa'];
    const { stderr } = xmlsec(
      ['--verify', ...trust, ...ids, '--node-xpath', signature, ...Object.keys(files)],
      {
        ...files,
        'key.pem': key.certificate,
      },
    );
    return stderr.match(/^(Verification status: )?OK$/gm)?.length ?? 0;
  }

  test('verifies every kind of message with any value, and no altered one', async () => {
    const cases = fc.sample(fc.tuple(awkward, fc.oneof(hashes, fc.constant('SHA-384'))), RUNS);
    const made = MESSAGES.flatMap(([, make]) =>
      cases.map(async ([value, hash]) => withDecrypted(await make(value, { key, hash }))),
    );
    const sources = (await Promise.all(made)).flat();
    for (const position of [1, 2]) {
      const signed = sources.filter((source) => source.split('<ds:Signature ').length > position);
      expect(signed.length).toBeGreaterThan(cases.length);
      expect(countVerified(signed, position)).toBe(signed.length);
    }
    expect(countVerified([sources[0].replace('&#xD;', '\r')], 1)).toBe(0);
  });
});
