// Keys and certificates in the config. These checks catch a bad paste without loading an ASN.1 library.
import * as z from 'zod';
import { bodyOf, toPem } from '../formats/pem.ts';
import { text } from './values.ts';

// These DER bytes encode the OID rsaEncryption, and the start of a modulus of 2048 bits or more (RFC 8017 §A.1.2).
const RSA_OID = '\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01';
const BEFORE_MODULUS = '\x02\x01\x00\x02\x82';
const SHORTEST_MODULUS_BYTES = 256;

const NOT_A_CERTIFICATE =
  'is not one whole RSA certificate: paste the PEM, from "-----BEGIN CERTIFICATE-----" to its END line';

/**
 * Accepts PEM, or the bare base64 that metadata and SAML toolkits use. From a chain, it takes the first
 * certificate.
 */
export const certificate = text
  .transform((value) => blockOf(value, 'CERTIFICATE'))
  .refine(
    (pem) => derOf(pem).includes(RSA_OID) && !pem.includes('KEY-----') && !modulusOf(pem),
    NOT_A_CERTIFICATE,
  )
  .transform((pem) => toPem(pem, 'CERTIFICATE'));

export const certificates = z.union([certificate, z.array(certificate)], NOT_A_CERTIFICATE);

export const privateKey = text
  .transform((value) => blockOf(value, '(?:RSA )?PRIVATE KEY'))
  .refine(
    (pem) => modulusOf(pem),
    'is not an unencrypted RSA private key of at least 2048 bits: make one with "openssl genrsa 2048"',
  )
  // PKCS #8 names its algorithm, and PKCS #1 does not.
  .transform((pem) =>
    toPem(pem, derOf(pem).slice(0, 40).includes(RSA_OID) ? 'PRIVATE KEY' : 'RSA PRIVATE KEY'),
  );

/**
 * Tells whether a value looks like PEM or base64, even if it is cut short. Any other value is a file path,
 * which is safe to show in an error.
 */
export function isKeyMaterial(value: string): boolean {
  const packed = value.replace(/\s|\\n/g, '');
  return /-----|^MII[^.]*$/.test(packed) || /^[A-Za-z0-9+/=]{64,}$/.test(packed) || packed.length > 512;
}

/**
 * Finds the first PEM block with that label. It drops the text that OpenSSL prints around a block, and the
 * literal "\\n" of an environment variable.
 */
function blockOf(value: string, label: string): string {
  const pem = value.replaceAll('\\n', '\n');
  return new RegExp(`-----BEGIN ${label}-----[^-]*-----END ${label}-----`).exec(pem)?.[0] ?? pem;
}

export function certifies(certificatePem: string, privateKeyPem: string): boolean {
  return derOf(certificatePem).includes(modulusOf(privateKeyPem) ?? '');
}

/** Returns the bytes as a binary string. The result is empty unless they are exactly one long DER sequence. */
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
