// An opaque token carries its own content with an HMAC, called the seal, so the mock does not have to store it.
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base64url } from 'jose';
import { withMark, withoutMark } from '../../core/sandbox/sandbox-mark.ts';
import type { PartyView } from '../../core/sandbox/table.ts';
import { toBase64Url } from '#base64url';

const SEAL_LENGTH = 22;

export interface Sealer<T> {
  seal(view: PartyView, value: T): string;
  /** Undefined for anything that this party did not seal for this purpose, in this sandbox. */
  open(view: PartyView, token: string): T | undefined;
}

export function defineSealer<T>(purpose: string): Sealer<T> {
  const sealOf = ({ sandbox, party }: PartyView, content: string): string => {
    const key = utf8ToBytes(sandbox.secret + party + purpose);
    return toBase64Url(hmac(sha256, key, utf8ToBytes(content))).slice(0, SEAL_LENGTH);
  };
  return {
    seal(view, value) {
      const content = toBase64Url(JSON.stringify(value));
      return withMark(view, sealOf(view, content) + content);
    },
    open(view, token) {
      const content = withoutMark(token).slice(SEAL_LENGTH);
      if (token.slice(0, SEAL_LENGTH) !== sealOf(view, content)) return undefined;
      return JSON.parse(new TextDecoder().decode(base64url.decode(content)));
    },
  };
}
