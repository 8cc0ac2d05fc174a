import { fromBase64, toBase64 } from '../base64.ts';
import { publicKeyInfo } from '../certificates.ts';

export type Hash = 'SHA-1' | 'SHA-256' | 'SHA-384' | 'SHA-512';

export interface Suite {
  hash: Hash;
  signatureUri: string;
  digestUri: string;
}

export const SUITES: Readonly<Record<Hash, Suite>> = {
  'SHA-1': {
    hash: 'SHA-1',
    signatureUri: 'http://www.w3.org/2000/09/xmldsig#rsa-sha1',
    digestUri: 'http://www.w3.org/2000/09/xmldsig#sha1',
  },
  'SHA-256': {
    hash: 'SHA-256',
    signatureUri: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
    digestUri: 'http://www.w3.org/2001/04/xmlenc#sha256',
  },
  'SHA-384': {
    hash: 'SHA-384',
    signatureUri: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha384',
    digestUri: 'http://www.w3.org/2001/04/xmldsig-more#sha384',
  },
  'SHA-512': {
    hash: 'SHA-512',
    signatureUri: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha512',
    digestUri: 'http://www.w3.org/2001/04/xmlenc#sha512',
  },
};

const RSA = 'RSASSA-PKCS1-v1_5';

// Importing a private key and using it for the first time costs more than a signature, so each is kept.
const importedKeys = new WeakMap<JsonWebKey, Partial<Record<Hash, CryptoKey>>>();

export async function signText(text: string, privateJwk: JsonWebKey, hash: Hash): Promise<string> {
  const byHash = importedKeys.get(privateJwk) ?? {};
  importedKeys.set(privateJwk, byHash);
  const key = (byHash[hash] ??= await crypto.subtle.importKey('jwk', privateJwk, { name: RSA, hash }, false, [
    'sign',
  ]));
  return toBase64(new Uint8Array(await crypto.subtle.sign(RSA, key, new TextEncoder().encode(text))));
}

/** Imports the public key of a PEM certificate. */
export async function publicKeyOf(
  certificate: string,
  algorithm: RsaHashedImportParams,
  usage: KeyUsage,
): Promise<CryptoKey> {
  return crypto.subtle.importKey('spki', await publicKeyInfo(certificate), algorithm, false, [usage]);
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
  const key = await publicKeyOf(certificate, { name: RSA, hash }, 'verify');
  return crypto.subtle.verify(RSA, key, fromBase64(signature), new TextEncoder().encode(text));
}
