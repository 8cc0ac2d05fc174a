// Introspection (RFC 7662) and revocation (RFC 7009).
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { json, reply } from '../../core/http/replies.ts';
import { revoke } from '../../core/sandbox/revocations.ts';
import { Refusal } from '../../formats/refusal.ts';
import { judgeAccessToken, openAccessToken } from './access-tokens.ts';
import type { Claims } from './claims.ts';
import { authenticateClient } from './client-authentication.ts';
import { requireParameter } from './errors.ts';
import { standingOfGrant } from './grants.ts';
import { readRefreshToken, whyUnusable } from './refresh-tokens.ts';

interface KnownToken {
  live: boolean;
  clientId: string | undefined;
  /** For a refresh token this is its grant, so that its access tokens go with it. */
  revocationId: string;
  description: Claims;
}

export async function introspect(context: TenantContext): Promise<Response> {
  const { settings } = authenticateClient(context);
  const token = await findToken(context);
  // Anyone can claim to be a public client, so a public client may inspect only its own tokens.
  const visible =
    token?.live && (token.clientId === settings.client_id || settings.token_endpoint_auth_method !== 'none');
  return json(
    context,
    visible ? { active: true, client_id: token.clientId, ...token.description } : { active: false },
  );
}

export async function revokeToken(context: TenantContext): Promise<Response> {
  const client = authenticateClient(context);
  const token = await findToken(context);
  const isOwn = token?.clientId === client.settings.client_id;
  if (token?.live && !isOwn) {
    throw new Refusal({
      reason: 'token-of-other-app',
      code: 'invalid_request',
      title: 'this token does not belong to you',
      cause: `It was not issued to ${client.name}.`,
    });
  }
  // A token that is not live is revoked too, or it would work again when its user is unlocked.
  if (token && isOwn) revoke(context, token.revocationId);
  return reply(context, 200, null);
}

async function findToken(context: TenantContext): Promise<KnownToken | undefined> {
  const text = requireParameter(context.form, 'token');
  return findRefreshToken(context, text) ?? findAccessToken(context, text);
}

async function findAccessToken(context: TenantContext, text: string): Promise<KnownToken | undefined> {
  const claims = await openAccessToken(context, text);
  if (!claims) return undefined;
  const { sub, exp, iat, iss, jti, scope, aud, launchpath } = claims;
  return {
    live: !judgeAccessToken(context, claims).cause,
    clientId: launchpath.client,
    revocationId: jti,
    // Only a token for one of the tenant's APIs has a list of audiences.
    description: {
      token_type: 'access_token',
      sub,
      exp,
      iat,
      iss,
      jti,
      scope,
      ...(Array.isArray(aud) && { aud }),
    },
  };
}

function findRefreshToken(context: TenantContext, text: string): KnownToken | undefined {
  const token = readRefreshToken(context, text);
  if (!token) return undefined;
  const { grant, issuedAt, expiresAt } = token;
  const app = directory.apps.get(context, grant.appId);
  return {
    live: !whyUnusable(context, token) && !standingOfGrant(context, grant).lapse,
    clientId: (app?.oidc ?? app?.oauth)?.client_id,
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
