// Decodes the bytes of a user's file as text.

// Windows-1252 has these characters at 0x80 to 0x9F. Some Node versions decode it as Latin-1, which lacks them.
const WINDOWS_1252 = '€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ';
// Matches text that was wrongly decoded as Windows-1252: garbled UTF-8, or the runs of accented letters that
// a non-Latin code page produces.
const NOT_WESTERN = /[ÂÃ][\xa0-\xbf]|â€|[\xa1-\xff]{4}/;
const NOT_TEXT = 'it is not text in UTF-8, UTF-16 or Windows-1252: save it as UTF-8';

/** UTF-8, UTF-16 or Windows-1252, as plain text. Throws for anything else. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  const text = marked
    ? decodeStrictly(marked, bytes)
    : (decodeStrictly('utf-8', bytes) ?? fromWindows1252(bytes));
  if (text === undefined || text.includes('\0')) throw new Error(NOT_TEXT);
  return plainText(text);
}

/** Removes a byte order mark, and turns every line ending into "\n". */
export function plainText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\r\n|\r\n?/g, '\n');
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, at) => bytes[at] === byte);
  if (startsWith(0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(0xff, 0xfe)) return 'utf-16le';
  if (startsWith(0xfe, 0xff)) return 'utf-16be';
  // UTF-16 without a byte order mark is recognised by the zero byte in each of its ASCII characters.
  const head = bytes.subarray(0, 1024);
  const zeros = (half: number): number => head.filter((byte, at) => byte === 0 && at % 2 === half).length;
  if (zeros(0) + zeros(1) <= head.length / 16) return undefined;
  return zeros(1) > zeros(0) ? 'utf-16le' : 'utf-16be';
}

function decodeStrictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function fromWindows1252(bytes: Uint8Array): string {
  const text = new TextDecoder('latin1')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80));
  const at = text.search(NOT_WESTERN);
  if (at < 0) return text;
  const line = plainText(text.slice(0, at)).split('\n').length;
  throw new Error(`it is not valid UTF-8, and line ${line} does not read as Windows-1252: save it as UTF-8`);
}
