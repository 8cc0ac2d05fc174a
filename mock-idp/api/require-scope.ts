import type { ApiCredential, ApiScope } from '../config/api-credential-schema.ts';
import type { TenantContext } from '../core/http/context.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { authenticationFailure } from './client-credentials.ts';
import { countCall } from './rate-limit.ts';
import { findPair, isLive } from './tokens.ts';

/** Marks the refusals of a missing or bad token, which each version of the API words in its own way. */
export const INVALID_TOKEN = 'invalid_token';

export const LOGIN_SCOPES: readonly ApiScope[] = ['Authentication Only', 'Manage Users', 'Manage All'];
export const READ_USERS_SCOPES: readonly ApiScope[] = [
  'Read Users',
  'Manage Users',
  'Read All',
  'Manage All',
];
export const READ_ALL_SCOPES: readonly ApiScope[] = ['Read All', 'Manage All'];

/** Every call under /api runs this check first. A call to version 1 also counts towards the rate limit. */
export function requireScope(context: TenantContext, scopes: readonly ApiScope[]): ApiCredential {
  const credential = requireToken(context);
  if (context.path.startsWith('/api/1/')) countCall(context, credential);
  context.actor = { clientId: credential.client_id };
  if (scopes.includes(credential.scope)) return credential;
  throw new Refusal({
    reason: 'api-insufficient-scope',
    status: 401,
    title: 'Insufficient Permission',
    cause: `${quote(credential.client_id)} has the scope ${quote(credential.scope)}; this call takes ${quoteAll(scopes)}.`,
    fix: 'Use another credential, or change its "scope".',
  });
}

export function requireToken(context: TenantContext): ApiCredential {
  const pair = findPair(context, readBearer(context));
  const credential = context.tenant.api_credentials.find((each) => each.client_id === pair?.clientId);
  if (pair && isLive(context, pair)) context.runtime.seams.api.beforeCall(context, pair);
  if (pair && credential && isLive(context, pair)) return credential;
  throw authenticationFailure(
    pair ? 'api-expired-token' : 'api-unknown-token',
    pair
      ? 'The access token has expired.'
      : `The access token is not from ${context.tenant.name}'s API, or was revoked.`,
    `Get one from ${context.sharedOrigin ?? context.base}/auth/oauth2/v2/token.`,
    INVALID_TOKEN,
  );
}

/** OneLogin's docs and clients write `bearer:T`, `bearer: T`, `bearer T` and `Bearer T`. */
export function bearerToken(request: Request): string | undefined {
  return /^bearer[:\s]\s*(\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
}

function readBearer({ request }: TenantContext): string {
  const token = bearerToken(request);
  if (token) return token;
  throw new Refusal({
    reason: 'api-missing-token',
    title: 'Authorization Information is incorrect',
    code: INVALID_TOKEN,
    cause: 'The request has no bearer token in its Authorization header.',
    fix: 'Send "Authorization: bearer ACCESS_TOKEN".',
  });
}
