// Keys and certificates in the config. These checks catch a bad paste without loading an ASN.1 library.
import * as z from 'zod';
import { text } from './values.ts';

// The DER of the OID rsaEncryption, and of what precedes a modulus of 2048 bits or more (RFC 8017 §A.1.2).
const RSA_OID = '\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01';
const BEFORE_MODULUS = '\x02\x01\x00\x02\x82';
const SHORTEST_MODULUS_BYTES = 256;

const NOT_A_CERTIFICATE =
  'is not one whole RSA certificate: paste the PEM, from "-----BEGIN CERTIFICATE-----" to its END line';

/** PEM, or only its base64 as metadata and SAML toolkits have it. */
export const certificate = text
  .refine(
    (pem) => !pem.includes('KEY-----') && derOf(pem).includes(RSA_OID) && !modulusOf(pem),
    NOT_A_CERTIFICATE,
  )
  .transform((pem) => {
    const lines = bodyOf(pem).match(/.{1,64}/g) ?? [];
    return ['-----BEGIN CERTIFICATE-----', ...lines, '-----END CERTIFICATE-----', ''].join('\n');
  });

export const certificates = z.union([certificate, z.array(certificate)], NOT_A_CERTIFICATE);

export const privateKey: z.ZodString = text.refine(
  (pem) => /^-----BEGIN (RSA )?PRIVATE KEY-----/.test(pem) && modulusOf(pem),
  'is not an unencrypted RSA private key of at least 2048 bits, as PEM: make one with "openssl genrsa 2048"',
);

export function certifies(certificatePem: string, privateKeyPem: string): boolean {
  return derOf(certificatePem).includes(modulusOf(privateKeyPem) ?? '');
}

export function bodyOf(pem: string): string {
  return pem.replace(/-----[^-]+-----|\s/g, '');
}

/** The bytes as a binary string, or none unless they are exactly one long DER sequence. */
function derOf(pem: string): string {
  try {
    const der = atob(bodyOf(pem));
    return der.startsWith('\x30\x82') && der.charCodeAt(2) * 256 + der.charCodeAt(3) === der.length - 4
      ? der
      : '';
  } catch {
    return '';
  }
}

function modulusOf(pem: string): string | undefined {
  const der = derOf(pem);
  const at = der.slice(0, 40).indexOf(BEFORE_MODULUS);
  const start = at + BEFORE_MODULUS.length + 2;
  return at < 0 ? undefined : der.slice(start, start + SHORTEST_MODULUS_BYTES);
}
