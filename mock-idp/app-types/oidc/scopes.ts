import type { TenantContext } from '../../core/http/context.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { requestedApi } from './apis.ts';
import type { Client } from './clients.ts';

export const SCOPES = ['openid', 'name', 'profile', 'groups', 'email', 'params', 'phone'];

export function splitScope(scope: string | null): string[] {
  return [...new Set(scope?.split(' ').filter(Boolean))];
}

interface ScopeRequest {
  client: Client;
  resource: string | undefined;
  scope: string | null;
}

/** Outside OIDC any scope passes, unless the request is for one of the tenant's APIs. */
export function checkOAuthScopes(
  context: TenantContext,
  { client, resource, scope }: ScopeRequest,
): string[] {
  const api = requestedApi(context, client, resource);
  return api ? checkKnown(context, scope, [...api.scopes, ...SCOPES]) : splitScope(scope);
}

/** `offline` says whether `offline_access` is allowed. */
export function checkOidcScopes(
  context: TenantContext,
  { client, resource, scope }: ScopeRequest,
  { offline }: { offline: boolean },
): string[] {
  const apiScopes = requestedApi(context, client, resource)?.scopes ?? [];
  const scopes = checkKnown(context, scope, [
    ...apiScopes,
    ...SCOPES,
    ...(offline ? ['offline_access'] : []),
  ]);
  if (scopes.includes('openid')) return scopes;
  throw new Refusal({
    reason: 'missing-openid-scope',
    code: 'invalid_request',
    title: 'openid is required scope',
    cause: `The scope is ${quote(scope)}.`,
    fix: 'Add "openid".',
  });
}

function checkKnown(context: TenantContext, scope: string | null, allowed: string[]): string[] {
  const scopes = splitScope(scope);
  const unknown = scopes.filter((each) => !allowed.includes(each));
  if (unknown.length === 0) return scopes;
  throw new Refusal({
    reason: 'unknown-scope',
    code: 'invalid_scope',
    title: 'some of requested scopes are not whitelisted',
    cause: `The scope holds ${quoteAll(unknown)}; OneLogin takes ${quoteAll(allowed)}.`,
    fix: fixFor(context, unknown),
  });
}

function fixFor({ tenant }: TenantContext, unknown: string[]): string | undefined {
  if (unknown.includes('offline_access')) return "For a refresh token, set the app's refresh_token_ttl.";
  const api = tenant.apis.find(({ scopes }) => unknown.some((scope) => scopes.includes(scope)));
  return api && `For the scopes of that API, send the resource ${quote(api.resource)}.`;
}
