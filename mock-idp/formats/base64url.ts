// Every token needs this encoder. The one in jose is several times slower on runtimes without native base64url.
const UTF8 = new TextEncoder();

export function toBase64Url(value: Uint8Array | string): string {
  const isAscii = typeof value === 'string' && /^[ -~]*$/.test(value);
  const binary = isAscii ? value : toBinary(typeof value === 'string' ? UTF8.encode(value) : value);
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function toBinary(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');
}
