import { CLIENT_AUTH_METHODS } from '../config/oidc-schema.ts';
import { publishedKeys } from '../directory/tenant-keys.ts';
import type { TenantContext } from '../http/context.ts';
import { json } from '../http/replies.ts';
import { RESPONSE_TYPES } from './authorization-request.ts';
import { SCOPES } from './claims.ts';
import { issuerAt } from './context.ts';

/** Advertises only what works. */
export function discovery(context: TenantContext): Response {
  const issuer = issuerAt(context);
  return json(context, {
    issuer,
    authorization_endpoint: `${issuer}/auth`,
    end_session_endpoint: `${issuer}/logout`,
    token_endpoint: `${issuer}/token`,
    userinfo_endpoint: `${issuer}/me`,
    jwks_uri: `${issuer}/certs`,
    scopes_supported: SCOPES,
    grant_types_supported: ['authorization_code', 'implicit', 'refresh_token'],
    response_types_supported: RESPONSE_TYPES,
    response_modes_supported: ['fragment', 'query'],
    id_token_signing_alg_values_supported: ['RS256'],
    token_endpoint_auth_methods_supported: CLIENT_AUTH_METHODS,
    code_challenge_methods_supported: ['S256'],
    subject_types_supported: ['public'],
    claim_types_supported: ['normal'],
    request_parameter_supported: false,
    request_uri_parameter_supported: false,
  });
}

export async function jwks(context: TenantContext): Promise<Response> {
  const keys = await publishedKeys(context);
  return json(context, {
    keys: keys.map(({ kid, publicJwk }) => ({ ...publicJwk, kid, status: 'active', use: 'sig' })),
  });
}
