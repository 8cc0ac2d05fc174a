import type { User } from '../config/schema.ts';
import type { TenantContext } from '../http/context.ts';
import { userClaims } from './claims.ts';
import type { Client } from './clients.ts';
import type { Grant } from './grants.ts';
import { halfHashOf } from './hashes.ts';
import { nowInSeconds, signJwt } from './jwt.ts';

export interface Issuance {
  grant: Grant;
  client: Client;
  user: User;
  nonce?: string;
}

export function issueIdToken(
  context: TenantContext,
  { grant, client, user, nonce }: Issuance,
  beside: { accessToken?: string; refreshToken?: string },
): Promise<string> {
  const iat = nowInSeconds(context);
  return signJwt(context, {
    ...userClaims(context, { user, client }, grant.scopes, grant.claims?.id_token),
    acr: grant.acr,
    sid: grant.sessionId,
    auth_time: grant.authTime,
    nonce,
    at_hash: beside.accessToken && halfHashOf(beside.accessToken),
    rt_hash: beside.refreshToken && halfHashOf(beside.refreshToken),
    aud: client.settings.client_id,
    exp: iat + client.settings.id_token_ttl,
    iat,
    iss: grant.issuer,
  });
}
