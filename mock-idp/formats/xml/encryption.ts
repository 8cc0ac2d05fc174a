// XML Encryption as SAML uses it: a fresh AES key for the element, wrapped with RSA-OAEP.
import { fromBase64, toBase64 } from '../base64.ts';
import { quote, quoteAll, Refusal } from '../refusal.ts';
import { type Hash, publicKeyOf, SUITES } from './algorithms.ts';
import { attribute, child, childElements, children, parentOf, text } from './elements.ts';
import { DSIG, x509Data } from './key-info.ts';
import { parseXml } from './parse.ts';
import { attributes, xml, Xml } from './template.ts';

const XENC = 'http://www.w3.org/2001/04/xmlenc#';
const XENC_11 = 'http://www.w3.org/2009/xmlenc11#';
const KEY_TRANSPORTS = [`${XENC}rsa-oaep-mgf1p`, `${XENC_11}rsa-oaep`];

const MAX_WRAPPED_KEYS = 8;

const CBC = { name: 'AES-CBC', ivBytes: 16 };
const GCM = { name: 'AES-GCM', ivBytes: 12 };
const CIPHERS = {
  'aes128-cbc': { ...CBC, keyBytes: 16, uri: `${XENC}aes128-cbc` },
  'aes256-cbc': { ...CBC, keyBytes: 32, uri: `${XENC}aes256-cbc` },
  'aes128-gcm': { ...GCM, keyBytes: 16, uri: `${XENC_11}aes128-gcm` },
  'aes256-gcm': { ...GCM, keyBytes: 32, uri: `${XENC_11}aes256-gcm` },
};

export type CipherName = keyof typeof CIPHERS;
type Cipher = (typeof CIPHERS)[CipherName];

export interface Recipient {
  /** The recipient's certificate, as PEM. */
  certificate: string;
  cipher?: CipherName;
}

/** Gives the `xenc:EncryptedData` to put in an EncryptedAssertion or EncryptedID. */
export async function encryptXml(
  element: Xml,
  { certificate, cipher = 'aes256-cbc' }: Recipient,
): Promise<Xml> {
  const { name, ivBytes, keyBytes, uri } = CIPHERS[cipher];
  const secret = crypto.getRandomValues(new Uint8Array(keyBytes));
  const iv = crypto.getRandomValues(new Uint8Array(ivBytes));
  const key = await crypto.subtle.importKey('raw', secret, name, false, ['encrypt']);
  const sealed = await crypto.subtle.encrypt({ name, iv }, key, new TextEncoder().encode(element.markup));
  return xml`
    <xenc:EncryptedData xmlns:xenc="${XENC}" Type="${XENC}Element">
      <xenc:EncryptionMethod Algorithm="${uri}"/>
      <ds:KeyInfo xmlns:ds="${DSIG}">${await encryptedKey(secret, certificate)}</ds:KeyInfo>
      ${cipherData(new Uint8Array([...iv, ...new Uint8Array(sealed)]))}
    </xenc:EncryptedData>`;
}

/**
 * Opens an EncryptedAssertion or EncryptedID with whichever private key fits. `source` is the document
 * that `element` is part of, for `verifyXml`. Anyone can encrypt, so check a signature as well.
 */
export async function decryptXml(
  container: Element,
  privateJwks: readonly JsonWebKey[],
): Promise<{ element: Element; source: string }> {
  const data = child(container, XENC, 'EncryptedData');
  const cipher = cipherOf(data);
  const wrapped = wrappedKeys(container, data);
  const attempts = wrapped.flatMap((key) =>
    privateJwks.map(async (jwk) =>
      inContext(await decryptData(data, cipher, await unwrap(key, jwk)), container),
    ),
  );
  // Every failure gives the same error, because different errors would make a padding oracle.
  return Promise.any(attempts).catch(() => {
    throw (
      wrapped.map(unsupportedPadding).find(Boolean) ??
      undecryptable(
        'xml-decryption-failed',
        `The ${container.localName} was encrypted for another key, or has been changed.`,
      )
    );
  });
}

async function encryptedKey(secret: Uint8Array<ArrayBuffer>, certificate: string): Promise<Xml> {
  const algorithm = { name: 'RSA-OAEP', hash: 'SHA-1' };
  const key = await publicKeyOf(certificate, algorithm, 'encrypt');
  return xml`
    <xenc:EncryptedKey>
      <xenc:EncryptionMethod Algorithm="${KEY_TRANSPORTS[0]}">
        <ds:DigestMethod Algorithm="${SUITES['SHA-1'].digestUri}"/>
      </xenc:EncryptionMethod>
      <ds:KeyInfo>${x509Data(certificate)}</ds:KeyInfo>
      ${cipherData(new Uint8Array(await crypto.subtle.encrypt(algorithm, key, secret)))}
    </xenc:EncryptedKey>`;
}

function cipherData(bytes: Uint8Array): Xml {
  return xml`<xenc:CipherData><xenc:CipherValue>${toBase64(bytes)}</xenc:CipherValue></xenc:CipherData>`;
}

function cipherValue(parent: Element | undefined): Uint8Array<ArrayBuffer> {
  return fromBase64(text(child(parent, XENC, 'CipherData', 'CipherValue')) ?? '');
}

function methodOf(parent: Element | undefined): string | undefined {
  return attribute(child(parent, XENC, 'EncryptionMethod'), 'Algorithm');
}

function cipherOf(data: Element | undefined): Cipher {
  const cipher = Object.values(CIPHERS).find(({ uri }) => uri === methodOf(data));
  if (cipher) return cipher;
  throw undecryptable(
    'xml-unknown-cipher',
    `Its cipher is ${quote(methodOf(data))}, and not one of ${quoteAll(Object.keys(CIPHERS))}.`,
  );
}

// SAML core §2.2.4: a key is inside the EncryptedData, or beside it.
function wrappedKeys(container: Element, data: Element | undefined): Element[] {
  const all = [child(data, DSIG, 'KeyInfo'), container].flatMap((parent) =>
    children(parent, XENC, 'EncryptedKey'),
  );
  const usable = all.filter((key) => KEY_TRANSPORTS.includes(methodOf(key) ?? ''));
  if (usable.length > 0) return usable.slice(0, MAX_WRAPPED_KEYS);
  throw undecryptable(
    'xml-unknown-key-transport',
    `Its key transport is ${quoteAll(all.map(methodOf))}, and RSA-OAEP was expected.`,
  );
}

/** XML Encryption §5.5.2: OAEP has a digest and a mask function, each with SHA-1 by default, and a label. */
function paddingOf(wrapped: Element): { digest: string; hash?: Hash; mask: string; label?: string } {
  const method = child(wrapped, XENC, 'EncryptionMethod');
  const digest = attribute(child(method, DSIG, 'DigestMethod'), 'Algorithm') ?? SUITES['SHA-1'].digestUri;
  return {
    digest,
    hash: Object.values(SUITES).find(({ digestUri }) => digestUri === digest)?.hash,
    mask: attribute(child(method, XENC_11, 'MGF'), 'Algorithm') ?? maskWith('SHA-1'),
    label: text(child(method, XENC, 'OAEPparams')),
  };
}

function maskWith(hash: Hash): string {
  return `${XENC_11}mgf1${hash.replace('SHA-', 'sha')}`;
}

// WebCrypto uses one hash for both. Some senders do too, whatever they declare, so such a key is still tried.
function unsupportedPadding(wrapped: Element): Refusal | undefined {
  const { digest, hash, mask } = paddingOf(wrapped);
  if (hash && mask === maskWith(hash)) return undefined;
  return undecryptable(
    'xml-unsupported-oaep',
    `Its key is wrapped by RSA-OAEP with the digest ${quote(digest)} and the mask function ${quote(mask)}. The mock needs both to use the same hash: SHA-1, SHA-256, SHA-384 or SHA-512.`,
    `Use rsa-oaep-mgf1p with a SHA-1 digest, or ${XENC_11}rsa-oaep with an MGF that matches the digest.`,
  );
}

async function unwrap(wrapped: Element, privateJwk: JsonWebKey): Promise<ArrayBuffer> {
  const { hash = 'SHA-1', label = '' } = paddingOf(wrapped);
  const name = 'RSA-OAEP';
  const key = await crypto.subtle.importKey('jwk', privateJwk, { name, hash }, false, ['decrypt']);
  return crypto.subtle.decrypt({ name, label: fromBase64(label) }, key, cipherValue(wrapped));
}

async function decryptData(
  data: Element | undefined,
  { name, ivBytes }: Cipher,
  secret: ArrayBuffer,
): Promise<string> {
  const bytes = cipherValue(data);
  const [iv, sealed] = [bytes.slice(0, ivBytes), bytes.slice(ivBytes)];
  const key = await crypto.subtle.importKey('raw', secret, name, false, ['encrypt', 'decrypt']);
  const plain =
    name === CBC.name
      ? await decryptCbc(key, iv, sealed)
      : await crypto.subtle.decrypt({ name, iv }, key, sealed);
  return new TextDecoder('utf-8', { fatal: true }).decode(plain);
}

/**
 * XML Encryption §5.2 fixes only the last byte of the padding, and WebCrypto insists on PKCS #7.
 * So a block of valid padding is appended for it to remove, and the real padding is removed here.
 */
async function decryptCbc(
  key: CryptoKey,
  iv: Uint8Array<ArrayBuffer>,
  sealed: Uint8Array<ArrayBuffer>,
): Promise<ArrayBuffer> {
  const { name, ivBytes } = CBC;
  const extra = await crypto.subtle.encrypt({ name, iv: sealed.slice(-ivBytes) }, key, new Uint8Array());
  const padded = await crypto.subtle.decrypt(
    { name, iv },
    key,
    new Uint8Array([...sealed, ...new Uint8Array(extra)]),
  );
  return padded.slice(0, -(new Uint8Array(padded).at(-1) ?? 0));
}

// XML Encryption §4.5: the plain text may use prefixes that were declared around it.
function inContext(plain: string, container: Element): { element: Element; source: string } {
  const source =
    xml`<Decrypted${attributes(namespacesAt(container))}>${new Xml(plain.replace(/^<\?xml.*?\?>/s, ''))}</Decrypted>`
      .markup;
  const [element, ...others] = childElements(parseXml(source));
  if (!element || others.length > 0) throw new Error('The plain text is not one element.');
  return { element, source };
}

function namespacesAt(element: Element): Record<string, string> {
  const declared = Array.from(element.attributes).filter(({ name }) => /^xmlns(:|$)/.test(name));
  const parent = parentOf(element);
  return {
    ...(parent && namespacesAt(parent)),
    ...Object.fromEntries(declared.map(({ name, value }) => [name, value])),
  };
}

function undecryptable(
  reason: string,
  cause: string,
  fix = "Encrypt with AES-CBC or AES-GCM and RSA-OAEP, for a certificate in the receiver's metadata.",
): Refusal {
  return new Refusal({ reason, title: 'The encrypted XML cannot be opened', cause, fix });
}
