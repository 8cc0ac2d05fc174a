import { quote, quoteAll } from '../../formats/refusal.ts';
import { oauthError } from './errors.ts';

export const SCOPES = ['openid', 'name', 'profile', 'groups', 'email', 'params', 'phone'];

export function splitScope(scope: string | null): string[] {
  return [...new Set(scope?.split(' ').filter(Boolean))];
}

export function checkScopes(scope: string, allowed = SCOPES): string[] {
  const scopes = splitScope(scope);
  const unknown = scopes.filter((each) => !allowed.includes(each));
  if (unknown.length > 0) {
    throw oauthError(
      'invalid_scope',
      'some of requested scopes are not whitelisted',
      `The scope holds ${quoteAll(unknown)}; OneLogin takes ${quoteAll(allowed)}.`,
      unknown.includes('offline_access')
        ? "For a refresh token, set the app's refresh_token_ttl."
        : undefined,
    );
  }
  if (scopes.includes('openid')) return scopes;
  throw oauthError(
    'invalid_request',
    'openid is required scope',
    `The scope is ${quote(scope)}.`,
    'Add "openid".',
  );
}
