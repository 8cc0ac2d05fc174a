import type { TenantContext } from '../../core/http/context.ts';
import { revoke } from '../../core/sandbox/revocations.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { invalidGrant } from './errors.ts';
import type { Grant } from './grants.ts';
import { defineSealer } from './seal.ts';

export interface RefreshToken {
  grant: Grant;
  /** How many tokens of this grant came before it. */
  generation: number;
  issuedAt: number;
  expiresAt: number;
}

const sealer = defineSealer<RefreshToken>('refresh');
/** For each grant id, the generation of the refresh token that may be used next. */
const generations = defineTable<number>('refresh-generations');

export const readRefreshToken = sealer.open;

export function issueRefreshToken(context: TenantContext, grant: Grant): string | undefined {
  if (grant.refreshSeconds === undefined) return undefined;
  return sealer.seal(context, {
    grant,
    generation: generations.get(context, grant.id) ?? 0,
    issuedAt: context.now,
    expiresAt: context.now + grant.refreshSeconds * 1000,
  });
}

export function isSpent(context: TenantContext, { grant, generation }: RefreshToken): boolean {
  return generation < (generations.get(context, grant.id) ?? 0);
}

/** RFC 9700 §4.14.2: a second use means that the token leaked, so the whole grant is revoked. */
export function spendRefreshToken(context: TenantContext, token: RefreshToken): void {
  const { grant, generation, expiresAt } = token;
  if (expiresAt <= context.now)
    throw invalidGrant(
      'refresh-token-expired',
      `The refresh token expired at ${new Date(expiresAt).toISOString()}.`,
    );
  if (isSpent(context, token)) {
    revoke(context, grant.id);
    throw invalidGrant(
      'refresh-token-reused',
      'The refresh token was used before, so all tokens of its grant are now revoked.',
      'Refresh tokens rotate: keep the new one from each response.',
    );
  }
  generations.put(context, grant.id, generation + 1, (expiresAt - context.now) / 1000);
}
