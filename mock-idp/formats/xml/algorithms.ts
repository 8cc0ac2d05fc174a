import { sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { HashAlgorithm, SignatureAlgorithm, SignedXml } from 'xml-crypto';
import { publicKeyInfo } from '../certificates.ts';
import { fromBase64, toBase64 } from '../base64.ts';

export type Hash = 'SHA-1' | 'SHA-256' | 'SHA-384' | 'SHA-512';

interface Suite {
  hash: Hash;
  signatureUri: string;
  digestUri: string;
  // xml-crypto needs a synchronous digest, and WebCrypto has only an asynchronous one.
  digest: (bytes: Uint8Array) => Uint8Array;
}

export const SUITES: Readonly<Record<Hash, Suite>> = {
  'SHA-1': {
    hash: 'SHA-1',
    signatureUri: 'http://www.w3.org/2000/09/xmldsig#rsa-sha1',
    digestUri: 'http://www.w3.org/2000/09/xmldsig#sha1',
    digest: sha1,
  },
  'SHA-256': {
    hash: 'SHA-256',
    signatureUri: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
    digestUri: 'http://www.w3.org/2001/04/xmlenc#sha256',
    digest: sha256,
  },
  'SHA-384': {
    hash: 'SHA-384',
    signatureUri: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha384',
    digestUri: 'http://www.w3.org/2001/04/xmldsig-more#sha384',
    digest: sha384,
  },
  'SHA-512': {
    hash: 'SHA-512',
    signatureUri: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha512',
    digestUri: 'http://www.w3.org/2001/04/xmlenc#sha512',
    digest: sha512,
  },
};

const RSA = 'RSASSA-PKCS1-v1_5';

/** A private key to sign with, or the PEM certificates of which one must verify. */
type Keys = { privateJwk?: JsonWebKey; certificates?: readonly string[] };

/** Replaces xml-crypto's algorithms, which need Node's crypto, with ones on WebCrypto. */
export function installAlgorithms(signedXml: SignedXml, keys: Keys): void {
  const suites = Object.values(SUITES);
  signedXml.HashAlgorithms = Object.fromEntries(suites.map((suite) => [suite.digestUri, digester(suite)]));
  signedXml.SignatureAlgorithms = Object.fromEntries(
    suites.map((suite) => [suite.signatureUri, signer(suite, keys)]),
  );
}

export async function signText(text: string, privateJwk: JsonWebKey, hash: Hash): Promise<string> {
  const key = await crypto.subtle.importKey('jwk', privateJwk, { name: RSA, hash }, false, ['sign']);
  return toBase64(new Uint8Array(await crypto.subtle.sign(RSA, key, new TextEncoder().encode(text))));
}

/** Tries each certificate, and skips an unusable one so that a good one can still match. */
export async function verifyWithAny(
  text: string,
  signature: string,
  certificates: readonly string[],
  hash: Hash,
): Promise<boolean> {
  const attempts = certificates.map((certificate) => verifyText(text, signature, certificate, hash));
  return (await Promise.allSettled(attempts)).some((tried) => tried.status === 'fulfilled' && tried.value);
}

async function verifyText(
  text: string,
  signature: string,
  certificate: string,
  hash: Hash,
): Promise<boolean> {
  const spki = await publicKeyInfo(certificate);
  const key = await crypto.subtle.importKey('spki', spki, { name: RSA, hash }, false, ['verify']);
  return crypto.subtle.verify(RSA, key, fromBase64(signature), new TextEncoder().encode(text));
}

function digester({ digestUri, digest }: Suite): new () => HashAlgorithm {
  return class {
    getAlgorithmName = (): string => digestUri;
    getHash = (canonical: string): string => toBase64(digest(new TextEncoder().encode(canonical)));
  };
}

function signer({ signatureUri, hash }: Suite, keys: Keys): new () => SignatureAlgorithm {
  const { privateJwk = {}, certificates = [] } = keys;
  return class {
    getAlgorithmName = (): string => signatureUri;
    getSignature = onlyAsync;
    verifySignature = onlyAsync;
    getSignatureAsync = (signedInfo: unknown): Promise<string> =>
      signText(String(signedInfo), privateJwk, hash);

    verifySignatureAsync = (signedInfo: string, _key: unknown, signature: string): Promise<boolean> =>
      verifyWithAny(signedInfo, signature, certificates, hash);
  };
}

function onlyAsync(): never {
  throw new Error('WebCrypto is asynchronous: call computeSignatureAsync or checkSignatureAsync.');
}
