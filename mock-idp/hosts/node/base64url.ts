// `#base64url` in Node. Node's own encoder pays: a portable one takes about a tenth of the mock's time in a round.
export function toBase64Url(value: Uint8Array | string): string {
  return Buffer.from(value).toString('base64url');
}
