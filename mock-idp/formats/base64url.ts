// jose's own encoder takes several times as long where the runtime has no native one, and every token needs this.
const UTF8 = new TextEncoder();

export function toBase64Url(value: Uint8Array | string): string {
  const isAscii = typeof value === 'string' && /^[ -~]*$/.test(value);
  const binary = isAscii ? value : toBinary(typeof value === 'string' ? UTF8.encode(value) : value);
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function toBinary(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');
}
