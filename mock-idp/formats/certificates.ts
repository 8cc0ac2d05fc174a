import { calculateJwkThumbprint } from 'jose';
import { fromBase64 } from './base64.ts';
import { der, INTEGER, NULL, OCTET_STRING, oid, sequence } from './der.ts';
import { bodyOf } from './pem.ts';
import { messageOf, Refusal } from './refusal.ts';
import { selfSign } from './self-signed.ts';
import { newPrivateKey, RS256, type SigningKey } from './signing-key.ts';

const RSA_ENCRYPTION = sequence(oid('2a864886f70d010101'), NULL);

export async function makeKey(name: string, privateKey = newPrivateKey()): Promise<SigningKey> {
  return describeKey(name, await crypto.subtle.exportKey('jwk', await privateKey));
}

/** Reads a private key from PKCS #8 or PKCS #1 PEM. */
export async function readKey(name: string, pem: string, certificate?: string): Promise<SigningKey> {
  try {
    const bytes = fromBase64(bodyOf(pem));
    const pkcs8 = pem.includes('BEGIN RSA') ? toPkcs8(bytes) : bytes;
    const key = await crypto.subtle.importKey('pkcs8', pkcs8, RS256, true, ['sign']);
    return await describeKey(name, await crypto.subtle.exportKey('jwk', key), certificate);
  } catch (error) {
    throw new Refusal({
      reason: 'unusable-signing-key',
      status: 424,
      title: "The tenant's key is not usable",
      cause: `The signing_key of ${name} cannot be read: ${messageOf(error)}`,
      fix: 'Give an RSA private key as PEM, or leave signing_key out to have one made.',
    });
  }
}

// RFC 5208 §5: a version and the algorithm rsaEncryption, then the PKCS #1 key as an octet string.
function toPkcs8(pkcs1: Uint8Array): Uint8Array<ArrayBuffer> {
  return sequence(der(INTEGER, [0]), RSA_ENCRYPTION, der(OCTET_STRING, pkcs1));
}

/** Completes a private key with its id, its public half and, unless one is given, a certificate. */
async function describeKey(name: string, jwk: JsonWebKey, certificate?: string): Promise<SigningKey> {
  // `alg` and `key_ops` are left out, because the same key is imported for several hashes and for decryption.
  const { kty, n, e, d, p, q, dp, dq, qi } = jwk;
  const publicJwk = { kty, n, e };
  const privateJwk = { ...publicJwk, d, p, q, dp, dq, qi };
  const kid = await calculateJwkThumbprint(publicJwk);
  return {
    kid,
    publicJwk,
    privateJwk,
    certificate: certificate ?? (await selfSign(name, publicJwk, privateJwk)),
  };
}

/** The certificate's public key, as SPKI. */
export async function publicKeyInfo(certificatePem: string): Promise<ArrayBuffer> {
  // The X.509 library is slow to load, and only reading a certificate needs it.
  const { X509Certificate } = await import('./x509.ts');
  return new X509Certificate(certificatePem).publicKey.rawData;
}
