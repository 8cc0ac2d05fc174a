import { directory } from '../../core/directory/directory.ts';
import { heldBy } from '../../core/directory/standing.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { defineDenyList, revoke } from '../../core/sandbox/revocations.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { randomText } from '../../formats/random.ts';
import type { Refusal } from '../../formats/refusal.ts';
import { invalidGrant } from './errors.ts';
import type { Grant } from './grants.ts';
import { defineSealer } from './seal.ts';

export interface RefreshToken {
  grant: Grant;
  id?: string;
  /** How many refresh tokens the tenant had seen spent when this one was issued. */
  spentCount?: number;
  /** An earlier release numbered a grant's tokens, and gave them no `id`. */
  generation?: number;
  issuedAt: number;
  expiresAt: number;
}

const sealer = defineSealer<RefreshToken>('refresh');
/** The time at which each token was first used. */
const spent = defineDenyList<number>('spent-refresh-tokens');
/** An earlier release saved, for each grant id, the generation that may be used next. */
const generations = defineTable<number>('refresh-generations');

const keyOf = ({ id, grant, generation }: RefreshToken): string => id ?? `${grant.id} ${generation}`;

export const readRefreshToken = sealer.open;

/** The caller has checked that the grant stands. */
export function issueRefreshToken(context: TenantContext, grant: Grant): string | undefined {
  if (grant.refreshSeconds === undefined) return undefined;
  return sealer.seal(context, {
    grant: { ...grant, ...heldBy(context, grant.userId) },
    id: randomText(16),
    spentCount: spent.count(context),
    issuedAt: context.now,
    expiresAt: context.now + grant.refreshSeconds * 1000,
  });
}

/** Tells whether the token was used before, and longer ago than its app's `refresh_reuse_seconds`. */
export function isReused(context: TenantContext, token: RefreshToken): boolean {
  const { grant, generation = Infinity } = token;
  const spentAt = spent.get(context, keyOf(token));
  if (spentAt === undefined) return generation < (generations.get(context, grant.id) ?? 0);
  const app = directory.apps.get(context, grant.appId);
  const seconds = (app?.oidc ?? app?.oauth)?.refresh_reuse_seconds ?? 0;
  return Math.abs(context.now - spentAt) >= seconds * 1000;
}

/** Judges the token alone. Whether its grant stands is a separate question. */
export function whyUnusable(context: TenantContext, token: RefreshToken): Refusal | undefined {
  if (token.expiresAt <= context.now) {
    const cause = `The refresh token expired at ${new Date(token.expiresAt).toISOString()}.`;
    return invalidGrant('refresh-token-expired', cause);
  }
  if (isReused(context, token)) {
    return invalidGrant(
      'refresh-token-reused',
      'The refresh token was used before, so all tokens of its grant are now revoked.',
      "Refresh tokens rotate: keep the new one from each response. If two refreshes can run at once, set the app's refresh_reuse_seconds.",
    );
  }
  if (!spent.hasForgottenSince(context, token.spentCount)) return undefined;
  return invalidGrant(
    'refresh-token-forgotten',
    'More refresh tokens were used since this one was issued than the mock remembers, so it counts as used.',
    'Sign in again.',
  );
}

/** RFC 9700 §4.14.2: a second use means that the token leaked, so the whole grant is revoked. */
export function checkUsable(context: TenantContext, token: RefreshToken): void {
  const refusal = whyUnusable(context, token);
  if (refusal?.reason === 'refresh-token-reused') revoke(context, token.grant.id);
  if (refusal) throw refusal;
}

export function spendRefreshToken(context: TenantContext, token: RefreshToken): void {
  spent.add(context, keyOf(token), context.now);
}
