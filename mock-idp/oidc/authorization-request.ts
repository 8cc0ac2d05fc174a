// Reads an authorization request into a type, by the checks of OIDC Core §3.1.2.2.
import type { TenantContext } from '../http/context.ts';
import { quote, quoteAll } from '../refusal.ts';
import { SCOPES } from './claims.ts';
import { checkRedirectUri, type Client, requireClient } from './clients.ts';
import { issuerAt } from './context.ts';
import { oauthError, requireParameter } from './errors.ts';

export const RESPONSE_TYPES = ['code', 'id_token token'] as const;
type ResponseType = (typeof RESPONSE_TYPES)[number];

/** Where and how the answer goes, an error included. */
export interface ReturnAddress {
  client: Client;
  redirectUri: string;
  mode: 'query' | 'fragment';
  state?: string;
}

export interface AuthorizationRequest extends ReturnAddress {
  issuer: string;
  responseType: ResponseType;
  scopes: string[];
  nonce?: string;
  codeChallenge?: string;
  loginHint?: string;
}

/** RFC 6749 §4.1.2.1: until these checks pass, nothing is redirected. */
export function readReturnAddress(context: TenantContext, parameters: URLSearchParams): ReturnAddress {
  const client = requireClient(context.tenant, requireParameter(parameters, 'client_id'));
  const redirectUri = checkRedirectUri(context, client, requireParameter(parameters, 'redirect_uri'));
  const mode = parameters.get('response_type')?.includes('token') ? 'fragment' : 'query';
  return { client, redirectUri, mode, state: parameters.get('state') || undefined };
}

export function readAuthorizationRequest(
  context: TenantContext,
  parameters: URLSearchParams,
  address: ReturnAddress,
): AuthorizationRequest {
  const responseType = checkResponseType(parameters);
  return {
    ...address,
    issuer: issuerAt(context),
    responseType,
    scopes: checkScopes(parameters),
    nonce: responseType === 'code' ? parameters.get('nonce') || undefined : required(parameters, 'nonce'),
    codeChallenge: responseType === 'code' ? checkCodeChallenge(parameters, address.client) : undefined,
    loginHint: parameters.get('login_hint') || undefined,
  };
}

/** OneLogin words a redirected error differently from one that it shows. */
function required(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (value) return value;
  throw oauthError('invalid_request', `missing required parameter(s) ${name}`, `The request has no ${name}.`);
}

function checkResponseType(parameters: URLSearchParams): ResponseType {
  const received = required(parameters, 'response_type');
  const type = RESPONSE_TYPES.find((known) => known === received.split(' ').sort().join(' '));
  if (type) return type;
  const cause = `The response_type is ${quote(received)}; expected one of ${quoteAll(RESPONSE_TYPES)}.`;
  throw oauthError('unsupported_response_type', 'response_type not supported', cause);
}

function checkScopes(parameters: URLSearchParams): string[] {
  const scopes = [...new Set(required(parameters, 'scope').split(' ').filter(Boolean))];
  const unknown = scopes.filter((scope) => !SCOPES.includes(scope));
  if (unknown.length > 0) {
    throw oauthError(
      'invalid_scope',
      'some of requested scopes are not whitelisted',
      `The scope holds ${quoteAll(unknown)}; OneLogin takes ${quoteAll(SCOPES)}.`,
      unknown.includes('offline_access')
        ? "For a refresh token, set the app's refresh_token_ttl."
        : undefined,
    );
  }
  if (scopes.includes('openid')) return scopes;
  throw oauthError(
    'invalid_request',
    'openid is required scope',
    `The scope is ${quote(scopes.join(' '))}.`,
    'Add "openid".',
  );
}

function checkCodeChallenge(parameters: URLSearchParams, client: Client): string | undefined {
  const needed = client.oidc.token_endpoint_auth_method === 'none' || parameters.get('code_challenge_method');
  if (!needed && !parameters.get('code_challenge')) return undefined;
  const challenge = required(parameters, 'code_challenge');
  const method = required(parameters, 'code_challenge_method');
  if (method === 'S256') return challenge;
  const cause = `The code_challenge_method is ${quote(method)}; expected "S256".`;
  throw oauthError('invalid_request', 'not supported value of code_challenge_method', cause);
}
