import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { MAX_BYTES, TOO_LARGE } from '../../config/limits.ts';
import { decodeText } from '../../formats/decode-text.ts';

export function readBytes(file: string): Uint8Array {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new Error(`there is no file at ${resolve(file)}`);
  if (stats.size > MAX_BYTES) throw new Error(`${file} ${TOO_LARGE}`);
  return readFileSync(file);
}

/** A file that a person wrote, in whatever encoding their editor chose. */
export function readTextFile(file: string): string {
  return decodeText(readBytes(file));
}
