import * as z from 'zod';
import { randomText } from '../directory/random.ts';
import { isRevoked } from '../directory/revocations.ts';
import type { TenantContext } from '../http/context.ts';
import type { Issuance } from './id-tokens.ts';
import { nowInSeconds, readOwnJwt, signJwt } from './jwt.ts';

const accessClaims = z.object({
  jti: z.string(),
  sub: z.string(),
  iss: z.string(),
  iat: z.number(),
  exp: z.number(),
  scope: z.string(),
  aud: z.string(),
  /** The one claim that OneLogin's tokens lack. It spares the mock a record of every token. */
  launchpath: z.object({ sandbox: z.string(), epoch: z.string(), revoked_with: z.array(z.string()) }),
});

export type AccessClaims = z.output<typeof accessClaims>;

export function issueAccessToken(context: TenantContext, { grant, client }: Issuance): Promise<string> {
  const iat = nowInSeconds(context);
  const { id: sandbox, epoch } = context.sandbox;
  return signJwt(context, {
    jti: randomText(21),
    sub: String(grant.userId),
    iss: grant.issuer,
    iat,
    exp: iat + client.oidc.access_token_ttl,
    scope: grant.scopes.join(' '),
    aud: client.oidc.client_id,
    launchpath: {
      sandbox,
      epoch,
      revoked_with: grant.tokenFamily ? [grant.id, grant.tokenFamily] : [grant.id],
    },
  } satisfies AccessClaims);
}

/** The claims of a live access token, or why it is not one. */
export async function readAccessToken(context: TenantContext, token: string): Promise<AccessClaims | string> {
  const claims = accessClaims.safeParse(await readOwnJwt(context, token)).data;
  if (!claims) return `It is not an access token that ${context.tenant.name} signed.`;
  if (claims.launchpath.epoch !== context.sandbox.epoch)
    return 'It is from another sandbox, or from before a reset or restart.';
  if (claims.exp <= nowInSeconds(context))
    return `It expired at ${new Date(claims.exp * 1000).toISOString()}.`;
  if (isRevoked(context, claims.jti, ...claims.launchpath.revoked_with))
    return 'It was revoked, or its session has ended.';
  return claims;
}
