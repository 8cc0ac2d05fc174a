// Version 1 calls are counted per account, in windows of an hour that begin with a call.
import type { ApiCredential } from '../config/api-credential-schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { Refusal } from '../formats/refusal.ts';

const DEFAULT_LIMIT = 5000;
const WINDOW_SECONDS = 3600;
const ACCOUNT = 'account';

interface Usage {
  calls: number;
  endsAt: number;
}

type RateLimit = Record<`X-RateLimit-${'Limit' | 'Remaining' | 'Reset'}`, number>;

const usages = defineTable<Usage>('api-usage');

function usageOf(context: TenantContext): Usage {
  const usage = usages.get(context, ACCOUNT);
  return usage && usage.endsAt > context.now
    ? usage
    : { calls: 0, endsAt: context.now + WINDOW_SECONDS * 1000 };
}

export function rateLimitOf(context: TenantContext, credential: ApiCredential): RateLimit {
  const { calls, endsAt } = usageOf(context);
  const limit = credential.rate_limit ?? DEFAULT_LIMIT;
  return {
    'X-RateLimit-Limit': limit,
    'X-RateLimit-Remaining': Math.max(0, limit - calls),
    'X-RateLimit-Reset': Math.ceil((endsAt - context.now) / 1000),
  };
}

export function countCall(context: TenantContext, credential: ApiCredential): void {
  const usage = usageOf(context);
  const allowed = rateLimitOf(context, credential)['X-RateLimit-Remaining'] > 0;
  if (allowed) usages.put(context, ACCOUNT, { ...usage, calls: usage.calls + 1 });
  const limit = rateLimitOf(context, credential);
  for (const [name, value] of Object.entries(limit)) context.headers.push([name, String(value)]);
  if (allowed) return;
  context.headers.push(['retry-after', String(limit['X-RateLimit-Reset'])]);
  throw new Refusal({
    reason: 'api-rate-limit',
    status: 429,
    title: 'Rate limit exceeded',
    cause: `${context.tenant.name} has had its ${limit['X-RateLimit-Limit']} calls for this hour.`,
    fix: `Advance the clock by ${limit['X-RateLimit-Reset']} seconds, or raise the credential's "rate_limit".`,
  });
}
