import './reflect-polyfill.ts';
import { X509Certificate, X509CertificateGenerator } from '@peculiar/x509';
import { calculateJwkThumbprint } from 'jose';
import { bodyOf } from './pem.ts';
import { messageOf, Refusal } from './refusal.ts';
import { fromBase64 } from './base64.ts';
import { RS256, type SigningKey } from './signing-key.ts';

// The period is long, so that a test may move the clock far. The dates are text, because fake timers may
// replace `Date`.
const NOT_BEFORE = '2020-01-01T00:00:00Z';
const NOT_AFTER = '2049-12-31T00:00:00Z';

export async function makeKey(name: string): Promise<SigningKey> {
  const algorithm = { ...RS256, modulusLength: 2048, publicExponent: new Uint8Array([1, 0, 1]) };
  const pair = await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  return describeKey(name, await crypto.subtle.exportKey('jwk', pair.privateKey));
}

/** Reads a private key from PKCS #8 or PKCS #1 PEM. */
export async function readKey(name: string, pem: string, certificate?: string): Promise<SigningKey> {
  try {
    const der = fromBase64(bodyOf(pem));
    const pkcs8 = pem.includes('BEGIN RSA') ? toPkcs8(der) : der;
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
  const tagged = (tag: number, bytes: number[]): number[] => [
    tag,
    0x82,
    bytes.length >> 8,
    bytes.length & 0xff,
    ...bytes,
  ];
  return new Uint8Array(
    tagged(0x30, [...fromBase64('AgEAMA0GCSqGSIb3DQEBAQUA'), ...tagged(0x04, [...pkcs1])]),
  );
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

async function selfSign(name: string, publicJwk: JsonWebKey, privateJwk: JsonWebKey): Promise<string> {
  const certificate = await X509CertificateGenerator.createSelfSigned({
    serialNumber: '01',
    name: [{ O: ['Launchpath mock'] }, { CN: [name] }],
    notBefore: new Date(NOT_BEFORE),
    notAfter: new Date(NOT_AFTER),
    signingAlgorithm: RS256,
    keys: {
      publicKey: await crypto.subtle.importKey('jwk', publicJwk, RS256, true, ['verify']),
      privateKey: await crypto.subtle.importKey('jwk', privateJwk, RS256, false, ['sign']),
    },
  });
  return certificate.toString('pem');
}

/** The certificate's public key, as SPKI. */
export async function publicKeyInfo(certificatePem: string): Promise<ArrayBuffer> {
  return new X509Certificate(certificatePem).publicKey.rawData;
}
