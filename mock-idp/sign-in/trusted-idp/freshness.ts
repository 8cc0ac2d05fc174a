// Compares the time at which a Trusted IdP authenticated the user with what the app demanded.
import type { TenantContext } from '../../core/http/context.ts';
import { warn } from '../../core/http/refusals.ts';
import type { SignIn } from '../sign-ins.ts';
import type { UpstreamAnswer } from './upstream.ts';

/** Allows for the IdP's clock, and for the way back through the browser. */
const FRESH_MS = 60_000;

/** An answer that gives no time cannot meet a maximum age. */
export function isTooOld(
  { now }: TenantContext,
  { maxAge }: SignIn,
  { authenticatedAt = -Infinity }: UpstreamAnswer,
): boolean {
  return maxAge !== undefined && now - authenticatedAt >= maxAge * 1000;
}

/** The sign-in goes on, because the app is told the true time and can refuse it. */
export function warnIfNotFresh(
  context: TenantContext,
  { fresh }: SignIn,
  { idp, authenticatedAt }: UpstreamAnswer,
): void {
  if (!fresh || authenticatedAt === undefined || context.now - authenticatedAt <= FRESH_MS) return;
  const seconds = Math.round((context.now - authenticatedAt) / 1000);
  warn(
    context,
    `${idp.name} was asked for a new sign-in, and answered with one that is ${seconds} seconds old.`,
  );
}
