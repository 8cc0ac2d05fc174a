// `#base64url` in a service worker.
import { base64url } from 'jose';

export function toBase64Url(value: Uint8Array | string): string {
  return base64url.encode(value);
}
