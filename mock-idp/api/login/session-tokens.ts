import { type Held, heldBy } from '../../core/directory/standing.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { defineTable } from '../../core/sandbox/table.ts';

export const SESSION_TOKEN_SECONDS = 120;
export const ORIGINS_HEADER = 'Custom-Allowed-Origin-Header-1';

/** How the browser may bring a session token, and where it goes afterwards. */
export interface SessionOptions {
  origins: string[];
  returnTo?: string;
}

export interface SessionGrant extends SessionOptions, Held {
  authenticatedAt?: number;
}

const grants = defineTable<SessionGrant>('api-session-tokens', SESSION_TOKEN_SECONDS);

export const sessionTokens = {
  ...grants,
  put: (view: TenantView, token: string, grant: SessionGrant): void =>
    grants.put(view, token, { ...grant, ...heldBy(view, grant.userId), authenticatedAt: view.now }),
};

/**
 * A call may have any number of these headers, numbered from 1. Each is a comma-separated list of URLs. Only
 * their origins count, and wildcards are not supported.
 */
export function allowedOrigins(request: Request): string[] {
  return [...request.headers]
    .filter(([name]) => /^custom-allowed-origin-header-[1-9]\d*$/.test(name))
    .flatMap(([, list]) => list.split(','))
    .map((entry) => entry.trim())
    .filter((entry) => /^https?:\/\//i.test(entry) && URL.canParse(entry))
    .map((entry) => new URL(entry).origin);
}
