// Writes the few DER values (ITU-T X.690) that a key and its certificate need.
import { hexToBytes } from '@noble/hashes/utils.js';

type Bytes = Uint8Array<ArrayBuffer>;

export const INTEGER = 0x02;
export const OCTET_STRING = 0x04;
export const UTF8_STRING = 0x0c;
export const UTC_TIME = 0x17;
export const SET = 0x31;

/** The content must be shorter than 65,536 bytes. */
export function der(tag: number, ...parts: Iterable<number>[]): Bytes {
  const content = parts.flatMap((part) => [...part]);
  const size = content.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return new Uint8Array([tag, ...length, ...content]);
}

export const NULL = der(0x05);
export const bitString = (bytes: Uint8Array): Bytes => der(0x03, [0], bytes);
export const oid = (hex: string): Bytes => der(0x06, hexToBytes(hex));
export const sequence = (...parts: Uint8Array[]): Bytes => der(0x30, ...parts);
