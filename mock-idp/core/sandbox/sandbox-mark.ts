// Codes and tokens name their sandbox, so that an app's back channel finds it with no cookie.
import { decodeJwt } from 'jose';
import { DEFAULT_SANDBOX } from './sandbox.ts';
import type { PartyView } from './table.ts';

const MARK = /^([\w-]+)\.([\da-f]{16})$/;

/**
 * Appends the sandbox's id to a token. The default sandbox adds nothing, so its tokens look like OneLogin's.
 */
export function withMark({ sandbox }: PartyView, token: string): string {
  return sandbox.id === DEFAULT_SANDBOX ? token : `${token}.${sandbox.id}`;
}

export function withoutMark(token: string): string {
  return MARK.exec(token)?.[1] ?? token;
}

/**
 * Reads the sandbox's id from an opaque token or a JWT. It verifies nothing, so the route must still do that.
 */
export function markOf(token: string): string | undefined {
  if (!token.startsWith('eyJ')) return MARK.exec(token)?.[2];
  try {
    return decodeJwt<{ launchpath?: { sandbox?: string } }>(token).launchpath?.sandbox;
  } catch {
    return MARK.exec(token)?.[2];
  }
}
