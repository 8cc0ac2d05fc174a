import { SignedXml } from 'xml-crypto';
import { messageOf, quote, quoteAll, Refusal } from '../refusal.ts';
import { attribute, children } from './elements.ts';
import { DSIG } from './key-info.ts';
import { parseXml } from './parse.ts';
import { escapeUnicodeLineBreaks } from './template.ts';
import { installAlgorithms } from './verifier-algorithms.ts';

/** What SAML 1.1, and so WS-Federation, calls an assertion's ID. */
const SAML_1_ID = 'AssertionID';

// An enveloped signature needs two transforms: one removes the signature, and one canonicalizes (SAML core
// §5.4.4).
const MAX_TRANSFORMS = 2;

/**
 * Verifies the enveloped signature of `element`, a part of the document `source`, against trusted PEM
 * certificates; the one in KeyInfo counts for nothing. Gives the element parsed anew from the bytes
 * that were signed: read values from that, never from the original.
 */
export async function verifyXml(
  element: Element,
  source: string,
  certificates: readonly string[],
): Promise<Element> {
  return parseXml(await verifySignedXml(element, source, certificates));
}

/** As `verifyXml`, but gives the signed bytes themselves. */
export async function verifySignedXml(
  element: Element,
  source: string,
  certificates: readonly string[],
): Promise<string> {
  const signature = envelopedSignature(element);
  // xml-crypto requires a certificate here, but our own algorithms hold the trusted certificates and ignore
  // this value.
  const signedXml = new SignedXml({
    publicCert: 'trusted',
    getCertFromKeyInfo: () => null,
    idAttribute: SAML_1_ID,
  });
  installAlgorithms(signedXml, certificates);
  try {
    signedXml.loadSignature(signature);
    await signedXml.checkSignatureAsync(escapeUnicodeLineBreaks(source));
  } catch (error) {
    throw unverifiable(element, error);
  }
  const [signed] = signedXml.getSignedReferences();
  if (signed === undefined) throw digestMismatch(element);
  return escapeUnicodeLineBreaks(signed);
}

/** SAML core §5.4.2: one signature, with one reference, to the ID of the element that holds it. */
function envelopedSignature(element: Element): Element {
  const [signature, ...others] = children(element, DSIG, 'Signature');
  if (!signature || others.length > 0) {
    throw invalid(
      'xml-not-one-signature',
      `The ${element.localName} has ${signature ? 'several signatures' : 'no signature'}.`,
    );
  }
  const id = attribute(element, 'ID') ?? attribute(element, SAML_1_ID);
  const uris = children(signature, DSIG, 'SignedInfo', 'Reference').map((found) => attribute(found, 'URI'));
  if (!id || uris[0] !== `#${id}` || countNamed(signature, 'Reference') !== 1) {
    throw invalid(
      'xml-wrong-reference',
      `The signature in the ${element.localName} with ID ${quote(id)} refers to ${quoteAll(uris)}, ` +
        'and must refer to that element alone.',
    );
  }
  if (countNamed(signature, 'Transform') > MAX_TRANSFORMS) {
    throw invalid('xml-too-many-transforms', `The signature lists more than ${MAX_TRANSFORMS} transforms.`);
  }
  return signature;
}

// Counts elements by name in any namespace, because xml-crypto also ignores the namespace when it looks for them.
function countNamed(signature: Element, name: string): number {
  return signature.getElementsByTagNameNS('*', name).length;
}

function unverifiable(element: Element, error: unknown): Refusal {
  const message = messageOf(error);
  if (!message.startsWith('invalid signature: the signature value')) {
    return invalid(
      'xml-unverifiable-signature',
      `The signature of the ${element.localName} cannot be checked: ${message}`,
    );
  }
  return invalid(
    'xml-untrusted-signature',
    `The signature of the ${element.localName} matches none of the trusted certificates.`,
    "Sign with the key of a certificate in the sender's metadata, or publish the new certificate there.",
  );
}

function digestMismatch(element: Element): Refusal {
  return invalid(
    'xml-wrong-digest',
    `The ${element.localName} was changed after it was signed: its digest does not match.`,
    'Pass the message on exactly as it was issued. Even reformatting breaks a signature.',
  );
}

function invalid(
  reason: string,
  cause: string,
  fix = 'Give the element one enveloped RSA signature, with SHA-1 to SHA-512, that refers to its unique ID.',
): Refusal {
  return new Refusal({ reason, title: 'The signature is not valid', cause, fix });
}
