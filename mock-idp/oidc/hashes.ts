import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base64url } from 'jose';

/** RFC 7636 §4.2, method S256. */
export function challengeOf(verifier: string): string {
  return base64url.encode(sha256(utf8ToBytes(verifier)));
}

/** OIDC Core §3.2.2.10: the left half of the token's hash, as in `at_hash`. */
export function halfHashOf(token: string): string {
  return base64url.encode(sha256(utf8ToBytes(token)).subarray(0, 16));
}
