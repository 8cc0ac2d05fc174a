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
    ...userClaims(user, client, grant.scopes),
    sid: grant.sessionId,
    auth_time: grant.authTime,
    nonce,
    at_hash: beside.accessToken && halfHashOf(beside.accessToken),
    rt_hash: beside.refreshToken && halfHashOf(beside.refreshToken),
    aud: client.oidc.client_id,
    exp: iat + client.oidc.id_token_ttl,
    iat,
    iss: grant.issuer,
  });
}
