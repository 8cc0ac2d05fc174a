// A refresh token carries its grant under a seal, so that one which is never used costs no memory.
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base64url } from 'jose';
import { revoke } from '../directory/revocations.ts';
import { defineTable } from '../directory/table.ts';
import type { TenantContext } from '../http/context.ts';
import type { Client } from './clients.ts';
import { invalidGrant } from './errors.ts';
import type { Grant } from './grants.ts';

const SEAL_LENGTH = 22;

export interface RefreshToken {
  grant: Grant;
  /** How many tokens of this grant came before it. */
  generation: number;
  expiresAt: number;
}

/** By grant id: the generation that may be used next. */
const generations = defineTable<number>('refresh-generations');

/** Undefined for an app without a refresh token timeout. */
export function issueRefreshToken(context: TenantContext, grant: Grant, client: Client): string | undefined {
  const ttl = client.oidc.refresh_token_ttl;
  if (ttl === undefined) return undefined;
  const token: RefreshToken = {
    grant,
    generation: generations.get(context, grant.id) ?? 0,
    expiresAt: context.now + ttl * 1000,
  };
  const content = base64url.encode(JSON.stringify(token));
  return sealOf(context, content) + content;
}

export function readRefreshToken(context: TenantContext, text: string): RefreshToken | undefined {
  const content = text.slice(SEAL_LENGTH);
  if (text.slice(0, SEAL_LENGTH) !== sealOf(context, content)) return undefined;
  return JSON.parse(new TextDecoder().decode(base64url.decode(content)));
}

/** RFC 9700 §4.14.2: a second use means that the token leaked, so the whole grant is revoked. */
export function spendRefreshToken(
  context: TenantContext,
  { grant, generation, expiresAt }: RefreshToken,
): void {
  if (expiresAt <= context.now)
    throw invalidGrant(`The refresh token expired at ${new Date(expiresAt).toISOString()}.`);
  if (generation < (generations.get(context, grant.id) ?? 0)) {
    revoke(context, grant.id);
    throw invalidGrant(
      'The refresh token was used before, so all tokens of its grant are now revoked.',
      'Refresh tokens rotate: keep the new one from each response.',
    );
  }
  generations.put(context, grant.id, generation + 1, (expiresAt - context.now) / 1000);
}

function sealOf({ sandbox, party }: TenantContext, content: string): string {
  return base64url
    .encode(hmac(sha256, utf8ToBytes(sandbox.secret + party), utf8ToBytes(content)))
    .slice(0, SEAL_LENGTH);
}
