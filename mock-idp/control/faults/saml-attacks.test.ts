// Each attack on a SAML signature fools a naive verifier, and does not fool node-saml.
import { DOMParser } from '@xmldom/xmldom';
import { describe, expect, test } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { decode, EMAIL, SSO, testKey, wiki } from '../../app-types/saml/testing/wiki.ts';
import { readIdpMetadata } from '../../formats/saml/idp-metadata.ts';
import { SAML, SAMLP } from '../../formats/saml/names.ts';
import { decryptXml } from '../../formats/xml/encryption.ts';
import { parseXml } from '../../formats/xml/parse.ts';
import { needs, xmlsec } from '../../testing/saml/outside-tools.ts';
import { controlOf } from './testing/arming.ts';

const all = (node, name) => Array.from(node.getElementsByTagNameNS('*', name));
const ownAssertions = (root) => all(root, 'Assertion').filter(({ parentNode }) => parentNode === root);
const firstChild = (root) => ownAssertions(root)[0];

/** How the app that each attack is aimed at finds its assertion. */
const ATTACKS = {
  'saml-wrapping-sibling': firstChild,
  'saml-wrapping-nested': firstChild,
  'saml-wrapping-in-signature': firstChild,
  'saml-wrapping-in-extensions': firstChild,
  'saml-second-assertion': (root, sign) =>
    sign === 'assertion' ? ownAssertions(root).at(-1) : all(root, 'Assertion')[0],
};

/** Checks the first signature and the expiry, and never asks whether the signature covers what it reads. */
function naivelyRead(xml, certificate, findAssertion) {
  const root = new DOMParser().parseFromString(xml, 'text/xml').documentElement;
  const publicCert = certificate.includes('BEGIN')
    ? certificate
    : `-----BEGIN CERTIFICATE-----\n${certificate}\n-----END CERTIFICATE-----`;
  const verifier = new SignedXml({ publicCert });
  verifier.loadSignature(all(root, 'Signature')[0]);
  if (!verifier.checkSignature(xml)) return 'bad signature';
  const own = Array.from(findAssertion(root).childNodes);
  const part = (name) => own.find(({ localName }) => localName === name);
  if (Date.parse(part('Conditions').getAttribute('NotOnOrAfter')) < Date.now()) return 'expired';
  return all(part('Subject'), 'NameID')[0].firstChild.data;
}

async function meet(name, saml, options = {}) {
  const { mock, visit, nodeSaml, metadata } = wiki(saml);
  const { sp, url } = await nodeSaml({ wantAuthnResponseSigned: saml.sign !== 'assertion', ...options });
  await controlOf(mock).armFault(name);
  const page = await visit(await url());
  const [certificate] = readIdpMetadata(await metadata()).certificates;
  return {
    naive: (findAssertion) => naivelyRead(decode(page), certificate, findAssertion),
    careful: async () => (await sp.validatePostResponseAsync(page.posted)).profile,
    xml: decode(page),
    idpCertificate: (await mock.runtime.keys.get('hub')).certificate,
  };
}

const REFUSAL = /Invalid .*signature|multiple assertions|expired|No valid subject confirmation/;

describe.each(['response', 'assertion', 'both'])('when the IdP signs %s', (sign) => {
  test.each(Object.keys(ATTACKS))('%s signs the user in to a naive app only', async (name) => {
    const { naive, careful } = await meet(name, { sign });
    expect(naive((root) => ATTACKS[name](root, sign))).toBe(EMAIL);
    await expect(careful()).rejects.toThrow(REFUSAL);
  });

  test('a comment cuts the name short for a naive app only', async () => {
    const { naive, careful } = await meet('saml-comment-in-name-id', { sign });
    expect(naive(firstChild)).toBe(EMAIL);
    expect(await careful()).toMatchObject({ nameID: `${EMAIL}.other`, 'User.email': `${EMAIL}.other` });
  });

  test.each(Object.keys(ATTACKS))('%s keeps the assertion encrypted for an app that asks', async (name) => {
    const { certificate, pem } = await testKey('sp_expenses');
    const { xml, careful } = await meet(
      name,
      { sign, encrypt_assertion: true, certificate },
      { decryptionPvk: pem() },
    );
    expect(xml).toContain('</samlp:Status><saml:EncryptedAssertion>');
    await expect(careful()).rejects.toThrow(REFUSAL);
  });
});

test('the naive app does check signatures, and finds nothing to accept in the signed original', async () => {
  const forged = await meet('saml-bad-signature', { sign: 'assertion' });
  expect(() => forged.naive(firstChild)).toThrow('invalid signature');
  expect((await meet('saml-second-assertion', { sign: 'assertion' })).naive(firstChild)).toBe('expired');
});

/** xmlsec1 leaves all of a signature out of the digest, so an original that is inside one must be taken out first. */
function unwrapped(xml) {
  const [, signature, original] = /(<ds:Signature\b.*?)<ds:Object>(.*)<\/ds:Object>/s.exec(xml);
  return original.replace('</saml:Issuer>', (end) => `${end}${signature}</ds:Signature>`);
}

describe.each(['response', 'assertion', 'both'])('when the IdP signs %s, xmlsec1', (sign) => {
  needs('xmlsec1');
  const trust = ['--pubkey-cert-pem', 'idp.pem', '--trusted-pem', 'idp.pem'];
  const ids = ['--id-attr:ID', `${SAMLP}:Response`, '--id-attr:ID', `${SAML}:Assertion`];

  test.each([...Object.keys(ATTACKS), 'saml-comment-in-name-id'])(
    "verifies the original's signature in %s",
    async (name) => {
      const { xml: sent, idpCertificate } = await meet(name, { sign });
      const xml = name === 'saml-wrapping-in-signature' ? unwrapped(sent) : sent;
      const verify = (source) =>
        xmlsec(['--verify', ...trust, ...ids, 'in.xml'], { 'idp.pem': idpCertificate, 'in.xml': source })
          .status;
      expect([verify(xml), verify(xml.replace(/[-.]other</g, '<'))]).toEqual([0, 1]);
    },
  );
});

test('a comment cuts a NameID that is encrypted, too', async () => {
  const { certificate, privateJwk } = await testKey('sp_expenses');
  const { mock, visit } = wiki({ encrypt_name_id: true, certificate });
  await controlOf(mock).armFault('saml-comment-in-name-id');
  const [encrypted] = all(parseXml(decode(await visit(SSO))), 'EncryptedID');
  expect((await decryptXml(encrypted, [privateJwk])).source).toContain(`>${EMAIL}<!---->.other<`);
});
