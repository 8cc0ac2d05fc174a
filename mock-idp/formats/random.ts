import { bytesToHex } from '@noble/hashes/utils.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

// Fetching random bytes in bulk pays: a call costs as much as 25 ids from the pool. No byte is used twice.
const POOL_BYTES = 4096;
let pool = new Uint8Array();

function randomBytes(count: number): Uint8Array {
  if (pool.length < count) pool = crypto.getRandomValues(new Uint8Array(Math.max(count, POOL_BYTES)));
  const bytes = pool.subarray(0, count);
  pool = pool.subarray(count);
  return bytes;
}

/** URL-safe characters, six random bits each. */
export function randomText(length: number): string {
  return randomBytes(length).reduce((text, byte) => text + ALPHABET.charAt(byte & 63), '');
}

export function randomHex(length: number): string {
  return bytesToHex(randomBytes(length / 2));
}

export function randomDigits(length: number): string {
  return crypto
    .getRandomValues(new Uint32Array(length))
    .map((value) => value % 10)
    .join('');
}
