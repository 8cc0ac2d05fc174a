// A function call has a limit on its number of arguments.
const CHUNK_BYTES = 8192;

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  // A call for each byte, or a spread, is so slow that it shows in the SAML benchmark.
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    binary += String(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + CHUNK_BYTES)));
  return btoa(binary);
}

/** Line breaks are allowed (RFC 2045). Anything else that is not base64 throws. */
export function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
}
