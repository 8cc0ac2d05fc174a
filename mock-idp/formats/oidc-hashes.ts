import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { toBase64Url } from '#base64url';

/** Returns the SHA-256 hash as base64url. The hash of a PKCE verifier is its challenge (RFC 7636 §4.2). */
export function hashOf(text: string): string {
  return toBase64Url(sha256(utf8ToBytes(text)));
}

/** OIDC Core §3.2.2.10: the left half of the token's hash, as in `at_hash`. */
export function halfHashOf(token: string): string {
  return toBase64Url(sha256(utf8ToBytes(token)).subarray(0, 16));
}
