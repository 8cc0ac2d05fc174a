// The faults of OneLogin's REST API.
import { rateLimitOf } from '../../api/rate-limit.ts';
import { expirePair, type TokenPair } from '../../api/tokens.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { type Armed, spendFault } from './armed.ts';
import { askToRetry, refusalBy, RETRY_AFTER_SECONDS } from './refusals.ts';

const callEffects = { 'api-rate-limited': refuseAsTooMany, 'api-token-expired': expirePair };

export function applyCallFault(context: TenantContext, pair: TokenPair): void {
  const fault = spendFault(context, undefined, callEffects, (name) =>
    // A client that was told to wait may ask there how long, so that call is never limited.
    name === 'api-rate-limited' && context.path === '/auth/rate_limit'
      ? 'The app only asked for its rate limit.'
      : undefined,
  );
  if (fault) callEffects[fault.name](context, pair, fault);
}

export function applyPageFault(context: TenantContext, page: number, pages: number): void {
  const fault = spendFault(context, undefined, { 'api-later-page-error': true }, () => {
    if (page > 1) return undefined;
    return pages > 1 ? `The app read only the first of ${pages} pages.` : 'The list had only one page.';
  });
  if (fault) throw refusalBy(fault, 500, undefined, 'Internal Server Error');
}

function refuseAsTooMany(context: TenantContext, { clientId }: TokenPair, fault: Armed): never {
  const credential = context.tenant.api_credentials.find((each) => each.client_id === clientId);
  const spent = { 'X-RateLimit-Remaining': 0, 'X-RateLimit-Reset': RETRY_AFTER_SECONDS };
  for (const [name, value] of Object.entries({
    ...(credential && rateLimitOf(context, credential)),
    ...spent,
  }))
    context.headers.push([name, String(value)]);
  askToRetry(context);
  throw refusalBy(fault, 429, undefined, 'Rate limit exceeded');
}
