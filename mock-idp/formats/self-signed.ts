// Every tenant's certificate has the same shape, so it is written here (RFC 5280 §4.1). That pays: the X.509 library
// would add about a fifth to the time from a start with no keys to the first token.
import { toBase64 } from './base64.ts';
import { bitString, der, INTEGER, NULL, oid, sequence, SET, UTC_TIME, UTF8_STRING } from './der.ts';
import { toPem } from './pem.ts';
import { RS256 } from './signing-key.ts';

const UTF8 = new TextEncoder();
const EXPLICIT_0 = 0xa0;
const VERSION_3 = der(EXPLICIT_0, der(INTEGER, [2]));
const SERIAL_NUMBER = der(INTEGER, [1]);
const SHA256_WITH_RSA = sequence(oid('2a864886f70d01010b'), NULL);
const ORGANIZATION = oid('55040a');
const COMMON_NAME = oid('550403');
// The period is from 2020 to the end of 2049, so that a test may move the clock far.
const VALIDITY = sequence(
  der(UTC_TIME, UTF8.encode('200101000000Z')),
  der(UTC_TIME, UTF8.encode('491231000000Z')),
);

/** Gives a certificate, as PEM, that names the key and is signed by it. */
export async function selfSign(name: string, publicJwk: JsonWebKey, privateJwk: JsonWebKey): Promise<string> {
  const publicKey = await crypto.subtle.importKey('jwk', publicJwk, RS256, true, ['verify']);
  const privateKey = await crypto.subtle.importKey('jwk', privateJwk, RS256, false, ['sign']);
  const keyInfo = new Uint8Array(await crypto.subtle.exportKey('spki', publicKey));
  const subject = sequence(namePart(ORGANIZATION, 'Launchpath mock'), namePart(COMMON_NAME, name));
  const content = sequence(VERSION_3, SERIAL_NUMBER, SHA256_WITH_RSA, subject, VALIDITY, subject, keyInfo);
  const signature = new Uint8Array(await crypto.subtle.sign(RS256, privateKey, content));
  return toPem(toBase64(sequence(content, SHA256_WITH_RSA, bitString(signature))), 'CERTIFICATE').trimEnd();
}

function namePart(type: Uint8Array, value: string): Uint8Array {
  return der(SET, sequence(type, der(UTF8_STRING, UTF8.encode(value))));
}
