// Compares the time at which a Trusted IdP authenticated the user with what the app demanded.
import type { TenantContext } from '../../core/http/context.ts';
import { warn } from '../../core/http/refusals.ts';
import type { SignIn } from '../sign-ins.ts';
import type { UpstreamAnswer } from './upstream.ts';

const CLOCK_SKEW_MS = 60_000;

/**
 * The age counts up to the request, so that a sign-in which has just happened is never asked for twice. An answer
 * that gives no time cannot meet a maximum age.
 */
export function isTooOld(
  { now }: TenantContext,
  { maxAge, upstreamAskedAt = now }: SignIn,
  { authenticatedAt = -Infinity }: UpstreamAnswer,
): boolean {
  return maxAge !== undefined && upstreamAskedAt - authenticatedAt >= maxAge * 1000;
}

/** The sign-in goes on, because the app is told the true time and can refuse it. */
export function warnIfNotFresh(
  context: TenantContext,
  { fresh, upstreamAskedAt = context.now }: SignIn,
  { idp, authenticatedAt }: UpstreamAnswer,
): void {
  if (!fresh || authenticatedAt === undefined || upstreamAskedAt - authenticatedAt <= CLOCK_SKEW_MS) return;
  const seconds = Math.round((context.now - authenticatedAt) / 1000);
  warn(
    context,
    `${idp.name} was asked for a new sign-in, and answered with one that is ${seconds} seconds old.`,
  );
}
