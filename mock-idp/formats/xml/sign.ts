import { SignedXml } from 'xml-crypto';
import type { SigningKey } from '../signing-key.ts';
import { installAlgorithms, SUITES, type Hash } from './algorithms.ts';
import { DSIG, x509Data } from './key-info.ts';
import { escapeUnicodeLineBreaks, Xml } from './template.ts';

/** What SAML 1.1, and so WS-Federation, calls an assertion's ID. */
export const SAML_1_ID = 'AssertionID';

const EXCLUSIVE_C14N = 'http://www.w3.org/2001/10/xml-exc-c14n#';

export interface Signer {
  key: SigningKey;
  hash: Hash;
}

/**
 * Gives the root element an enveloped signature, after its child named `after` or else at its end.
 * Canonicalization is exclusive, so the signed element can then be put inside another.
 */
export async function signXml(element: Xml, { key, hash }: Signer, after?: string): Promise<Xml> {
  const signedXml = new SignedXml({
    privateKey: key.kid, // xml-crypto insists on a value; the algorithm holds the key itself.
    signatureAlgorithm: SUITES[hash].signatureUri,
    canonicalizationAlgorithm: EXCLUSIVE_C14N,
    idAttribute: SAML_1_ID,
    getKeyInfoContent: () => x509Data(key.certificate).markup,
  });
  installAlgorithms(signedXml, { privateJwk: key.privateJwk });
  signedXml.addReference({
    xpath: '/*',
    transforms: [`${DSIG}enveloped-signature`, EXCLUSIVE_C14N],
    digestAlgorithm: SUITES[hash].digestUri,
  });
  await signedXml.computeSignatureAsync(element.markup, {
    prefix: 'ds',
    location: after ? { reference: `/*/*[local-name()='${after}']`, action: 'after' } : {},
  });
  return new Xml(escapeUnicodeLineBreaks(signedXml.getSignedXml()));
}
