import { toBase64 } from '../base64.ts';
import type { SigningKey } from '../signing-key.ts';
import { signText, SUITES, type Hash } from './algorithms.ts';
import { canonicalForm } from './canonical.ts';
import { DSIG, x509Data } from './key-info.ts';
import { xml, Xml } from './template.ts';

const EXCLUSIVE_C14N = 'http://www.w3.org/2001/10/xml-exc-c14n#';

// SAML 1.1, and so WS-Federation, calls the ID an AssertionID.
const ROOT_ID = /^<[^>]*? (?:Assertion)?ID="([^"]*)"/;

export interface Signer {
  key: SigningKey;
  hash: Hash;
}

/**
 * Gives the root element an enveloped signature, after its child with the tag `after` or else at its end.
 * Canonicalization is exclusive, so the signed element can then be put inside another.
 */
export async function signXml(element: Xml, signer: Signer, after?: string): Promise<Xml> {
  const { markup } = element;
  const endTag = after ? `</${after}>` : '</';
  const found = after ? markup.indexOf(endTag) : markup.lastIndexOf(endTag);
  const id = ROOT_ID.exec(markup)?.[1];
  if (!id || found < 0)
    throw new Error(`The XML to sign needs an ID on its root, and the end tag ${endTag}.`);
  const place = after ? found + endTag.length : found;
  const signature = await signatureOf(element, new Xml(id), signer);
  return new Xml(markup.slice(0, place) + signature.markup + markup.slice(place));
}

async function signatureOf(element: Xml, id: Xml, { key, hash }: Signer): Promise<Xml> {
  const digest = await crypto.subtle.digest(hash, new TextEncoder().encode(canonicalForm(element)));
  const info = xml`
    <ds:CanonicalizationMethod Algorithm="${EXCLUSIVE_C14N}"/>
    <ds:SignatureMethod Algorithm="${SUITES[hash].signatureUri}"/>
    <ds:Reference URI="#${id}">
      <ds:Transforms>
        <ds:Transform Algorithm="${DSIG}enveloped-signature"/>
        <ds:Transform Algorithm="${EXCLUSIVE_C14N}"/>
      </ds:Transforms>
      <ds:DigestMethod Algorithm="${SUITES[hash].digestUri}"/>
      <ds:DigestValue>${toBase64(new Uint8Array(digest))}</ds:DigestValue>
    </ds:Reference>`;
  const signed = canonicalForm(xml`<ds:SignedInfo xmlns:ds="${DSIG}">${info}</ds:SignedInfo>`);
  return xml`
    <ds:Signature xmlns:ds="${DSIG}">
      <ds:SignedInfo>${info}</ds:SignedInfo>
      <ds:SignatureValue>${await signText(signed, key.privateJwk, hash)}</ds:SignatureValue>
      <ds:KeyInfo>${x509Data(key.certificate)}</ds:KeyInfo>
    </ds:Signature>`;
}
