import type { User } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { halfHashOf } from '../../formats/oidc-hashes.ts';
import { userClaims } from './claims.ts';
import type { Client } from './clients.ts';
import type { Grant } from './grants.ts';
import { nowInSeconds, signJwt } from './jwt.ts';

export interface Issuance {
  grant: Grant;
  client: Client;
  user: User;
  nonce?: string;
  isRefresh?: boolean;
}

export async function issueIdToken(
  context: TenantContext,
  issuance: Issuance,
  issuedWith: { accessToken?: string; refreshToken?: string },
): Promise<string> {
  const { grant, client, user, nonce } = issuance;
  const iat = nowInSeconds(context);
  const claims = Object.assign(userClaims(context, { user, client }, grant.scopes, grant.claims?.id_token), {
    acr: grant.acr,
    sid: grant.sessionId,
    auth_time: grant.authTime,
    nonce,
    at_hash: issuedWith.accessToken && halfHashOf(issuedWith.accessToken),
    rt_hash: issuedWith.refreshToken && halfHashOf(issuedWith.refreshToken),
    aud: client.settings.client_id,
    exp: iat + client.settings.id_token_ttl,
    iat,
    iss: grant.issuer,
    // Logout carries only the ID token, so the token has to name its sandbox.
    ...(context.sandbox.id !== DEFAULT_SANDBOX && { launchpath: { sandbox: context.sandbox.id } }),
  });
  return context.runtime.seams.oidc.signIdToken(context, issuance, claims) ?? signJwt(context, claims);
}
