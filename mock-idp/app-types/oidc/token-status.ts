// Introspection (RFC 7662) and revocation (RFC 7009).
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { json, reply } from '../../core/http/replies.ts';
import { isRevoked, revoke } from '../../core/sandbox/revocations.ts';
import { Refusal } from '../../formats/refusal.ts';
import { readAccessToken } from './access-tokens.ts';
import type { Claims } from './claims.ts';
import { authenticateClient } from './client-authentication.ts';
import { requireParameter } from './errors.ts';
import { isSpent, readRefreshToken } from './refresh-tokens.ts';

interface LiveToken {
  clientId: string | undefined;
  /** For a refresh token this is its grant, so that its access tokens go with it. */
  revocationId: string;
  description: Claims;
}

export async function introspect(context: TenantContext): Promise<Response> {
  const { settings } = authenticateClient(context);
  const token = await findLiveToken(context);
  // Anyone can claim to be a public client, so a public client may inspect only its own tokens.
  const visible =
    token && (token.clientId === settings.client_id || settings.token_endpoint_auth_method !== 'none');
  return json(
    context,
    visible ? { active: true, client_id: token.clientId, ...token.description } : { active: false },
  );
}

export async function revokeToken(context: TenantContext): Promise<Response> {
  const client = authenticateClient(context);
  const token = await findLiveToken(context);
  if (token && token.clientId !== client.settings.client_id) {
    throw new Refusal({
      reason: 'token-of-other-app',
      code: 'invalid_request',
      title: 'this token does not belong to you',
      cause: `It was not issued to ${client.name}.`,
    });
  }
  if (token) revoke(context, token.revocationId);
  return reply(context, 200, null);
}

async function findLiveToken(context: TenantContext): Promise<LiveToken | undefined> {
  const text = requireParameter(context.form, 'token');
  return liveRefreshToken(context, text) ?? liveAccessToken(context, text);
}

async function liveAccessToken(context: TenantContext, text: string): Promise<LiveToken | undefined> {
  const claims = await readAccessToken(context, text);
  if (typeof claims === 'string') return undefined;
  const { sub, exp, iat, iss, jti, scope, launchpath } = claims;
  const description = { token_type: 'access_token', sub, exp, iat, iss, jti, scope };
  return { clientId: launchpath.client, revocationId: jti, description };
}

function liveRefreshToken(context: TenantContext, text: string): LiveToken | undefined {
  const token = readRefreshToken(context, text);
  if (!token || token.expiresAt <= context.now || isSpent(context, token)) return undefined;
  const { grant, issuedAt, expiresAt } = token;
  if (isRevoked(context, grant.id, grant.tokenFamily)) return undefined;
  return {
    clientId: directory.apps.get(context, grant.appId)?.oidc?.client_id,
    revocationId: grant.id,
    description: {
      token_type: 'refresh_token',
      sub: String(grant.userId),
      exp: Math.floor(expiresAt / 1000),
      iat: Math.floor(issuedAt / 1000),
      iss: grant.issuer,
      scope: grant.scopes.join(' '),
    },
  };
}
