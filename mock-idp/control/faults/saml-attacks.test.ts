// Each attack on a SAML signature fools a naive verifier, and does not fool node-saml.
import { DOMParser } from '@xmldom/xmldom';
import { describe, expect, test } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { decode, EMAIL, testKey, wiki } from '../../app-types/saml/testing/wiki.ts';
import { readIdpMetadata } from '../../formats/saml/idp-metadata.ts';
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
