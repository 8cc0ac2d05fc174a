import { CLIENT_AUTH_METHODS } from '../../config/app-types/oidc.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { reachedBase } from '../../core/http/reached-base.ts';
import { json } from '../../core/http/replies.ts';
import { publishedKeys } from '../../core/keys/tenant-keys.ts';
import { REAUTH_ACR } from './authorization-request.ts';
import { USER_CLAIMS } from './claims.ts';
import { dialectOf, issuerAt } from './dialects.ts';
import { RESPONSE_MODES } from './return-address.ts';
import { SCOPES } from './scopes.ts';
import { OIDC_GRANT_TYPES } from './token.ts';

/** Advertises only what works. */
export function discovery(context: TenantContext): Response {
  const { path, responseTypes } = dialectOf(context);
  const issuer = issuerAt(context);
  const backChannel = reachedBase(context) + path;
  return json(context, {
    issuer,
    authorization_endpoint: `${issuer}/auth`,
    end_session_endpoint: `${issuer}/logout`,
    token_endpoint: `${backChannel}/token`,
    introspection_endpoint: `${backChannel}/token/introspection`,
    revocation_endpoint: `${backChannel}/token/revocation`,
    userinfo_endpoint: `${backChannel}/me`,
    jwks_uri: `${backChannel}/certs`,
    acr_values_supported: [REAUTH_ACR],
    claims_supported: [...USER_CLAIMS, 'acr', 'sid', 'auth_time', 'iss'],
    scopes_supported: SCOPES,
    grant_types_supported: [...OIDC_GRANT_TYPES.keys(), 'implicit'],
    response_types_supported: responseTypes,
    response_modes_supported: RESPONSE_MODES,
    id_token_signing_alg_values_supported: ['RS256'],
    token_endpoint_auth_methods_supported: CLIENT_AUTH_METHODS,
    introspection_endpoint_auth_methods_supported: CLIENT_AUTH_METHODS,
    revocation_endpoint_auth_methods_supported: CLIENT_AUTH_METHODS,
    code_challenge_methods_supported: ['S256'],
    subject_types_supported: ['public'],
    claim_types_supported: ['normal'],
    claims_parameter_supported: true,
    request_parameter_supported: false,
    request_uri_parameter_supported: false,
  });
}

export async function jwks(context: TenantContext, signers = [context]): Promise<Response> {
  const keys = (await Promise.all(signers.map(publishedKeys))).flat();
  return json(context, {
    keys: keys.map(({ kid, publicJwk }) => ({ ...publicJwk, kid, status: 'active', use: 'sig' })),
  });
}
