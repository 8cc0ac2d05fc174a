import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';

export const SCOPES = ['openid', 'name', 'profile', 'groups', 'email', 'params', 'phone'];

export function splitScope(scope: string | null): string[] {
  return [...new Set(scope?.split(' ').filter(Boolean))];
}

export function checkScopes(scope: string, allowed = SCOPES): string[] {
  const scopes = splitScope(scope);
  const unknown = scopes.filter((each) => !allowed.includes(each));
  if (unknown.length > 0) {
    throw new Refusal({
      reason: 'unknown-scope',
      code: 'invalid_scope',
      title: 'some of requested scopes are not whitelisted',
      cause: `The scope holds ${quoteAll(unknown)}; OneLogin takes ${quoteAll(allowed)}.`,
      fix: unknown.includes('offline_access')
        ? "For a refresh token, set the app's refresh_token_ttl."
        : undefined,
    });
  }
  if (scopes.includes('openid')) return scopes;
  throw new Refusal({
    reason: 'missing-openid-scope',
    code: 'invalid_request',
    title: 'openid is required scope',
    cause: `The scope is ${quote(scope)}.`,
    fix: 'Add "openid".',
  });
}
