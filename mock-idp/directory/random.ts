import { bytesToHex } from '@noble/hashes/utils.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

/** URL-safe characters, six random bits each. */
export function randomText(length: number): string {
  const bytes = crypto.getRandomValues(new Uint8Array(length));
  return String.fromCharCode(...bytes.map((byte) => ALPHABET.charCodeAt(byte & 63)));
}

export function randomHex(length: number): string {
  return bytesToHex(crypto.getRandomValues(new Uint8Array(length / 2)));
}

export function randomDigits(length: number): string {
  return crypto
    .getRandomValues(new Uint32Array(length))
    .map((value) => value % 10)
    .join('');
}
