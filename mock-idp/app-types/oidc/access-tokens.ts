import * as z from 'zod';
import type { TenantContext } from '../../core/http/context.ts';
import { isRevoked } from '../../core/sandbox/revocations.ts';
import { randomText } from '../../formats/random.ts';
import type { Client } from './clients.ts';
import { dialectOf } from './dialects.ts';
import type { Grant } from './grants.ts';
import { nowInSeconds, readOwnJwt, signJwt } from './jwt.ts';
import { defineSealer } from './seal.ts';

const accessClaims = z.object({
  jti: z.string(),
  sub: z.string().optional(),
  iss: z.string(),
  iat: z.number(),
  exp: z.number(),
  scope: z.string().optional(),
  aud: z.string(),
  /** OneLogin's tokens do not have this claim. With it, the mock does not need to store each token. */
  launchpath: z.object({
    sandbox: z.string(),
    epoch: z.string(),
    client: z.string(),
    revoked_with: z.array(z.string()),
    claims: z.array(z.string()).optional(),
  }),
});

export type AccessClaims = z.output<typeof accessClaims>;

/** A client that acts for itself has no user. */
type Access = Pick<Grant, 'id' | 'issuer' | 'scopes'> & Partial<Grant>;

const opaque = defineSealer<AccessClaims>('access');

export async function issueAccessToken(
  context: TenantContext,
  grant: Access,
  { settings }: Client,
  seconds = settings.access_token_ttl,
): Promise<string> {
  const iat = nowInSeconds(context);
  const claims: AccessClaims = {
    jti: randomText(21),
    sub: grant.userId?.toString(),
    iss: grant.issuer,
    iat,
    exp: iat + seconds,
    scope: grant.scopes.join(' ') || undefined,
    aud: grant.resource ?? settings.client_id,
    launchpath: {
      sandbox: context.sandbox.id,
      epoch: context.sandbox.epoch,
      client: settings.client_id,
      revoked_with: grant.tokenFamily ? [grant.id, grant.tokenFamily] : [grant.id],
      claims: grant.claims?.userinfo,
    },
  };
  return dialectOf(context).legacy ? opaque.seal(context, claims) : signJwt(context, claims);
}

/** The claims of a live access token, or why it is not one. */
export async function readAccessToken(context: TenantContext, token: string): Promise<AccessClaims | string> {
  const claims = opaque.open(context, token) ?? accessClaims.safeParse(await readOwnJwt(context, token)).data;
  if (!claims) return `It is not an access token that ${context.tenant.name} issued.`;
  const { epoch, revoked_with } = claims.launchpath;
  if (epoch !== context.sandbox.epoch)
    return 'It is from another sandbox, or from before a reset or restart.';
  if (claims.exp <= nowInSeconds(context))
    return `It expired at ${new Date(claims.exp * 1000).toISOString()}.`;
  if (isRevoked(context, claims.jti, ...revoked_with)) return 'It was revoked, or its session has ended.';
  return claims;
}
