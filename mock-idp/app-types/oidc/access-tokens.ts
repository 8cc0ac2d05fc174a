import * as z from 'zod';
import type { User } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import { standingOf } from '../../core/directory/standing.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { revocations } from '../../core/sandbox/revocations.ts';
import { randomText } from '../../formats/random.ts';
import { apiClaims } from './apis.ts';
import type { Client } from './clients.ts';
import { dialectOf } from './dialects.ts';
import { type Grant, revocationIdsOf } from './grants.ts';
import { nowInSeconds, readOwnJwt, signJwt } from './jwt.ts';
import { defineSealer } from './seal.ts';

const accessClaims = z.object({
  jti: z.string(),
  sub: z.string().optional(),
  iss: z.string(),
  iat: z.number(),
  exp: z.number(),
  scope: z.string().optional(),
  aud: z.union([z.string(), z.array(z.string())]),
  /** OneLogin's tokens do not have this claim. With it, the mock does not need to store each token. */
  launchpath: z.object({
    sandbox: z.string(),
    epoch: z.string(),
    client: z.string(),
    app: z.number().optional(),
    term: z.string().optional(),
    revocations: z.number().optional(),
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
  client: Client,
  seconds = client.settings.access_token_ttl,
): Promise<string> {
  const { settings } = client;
  const iat = nowInSeconds(context);
  const claims: AccessClaims = {
    jti: randomText(21),
    sub: grant.userId?.toString(),
    iss: grant.issuer,
    iat,
    exp: iat + seconds,
    scope: grant.scopes.join(' ') || undefined,
    aud: grant.resource ?? settings.client_id,
    ...apiClaims(context, client, grant.resource, directory.users.get(context, grant.userId)),
    launchpath: {
      sandbox: context.sandbox.id,
      epoch: context.sandbox.epoch,
      client: settings.client_id,
      app: client.id,
      term: grant.term,
      revocations: revocations.count(context),
      revoked_with: revocationIdsOf(grant),
      claims: grant.claims?.userinfo,
    },
  };
  return dialectOf(context).legacy ? opaque.seal(context, claims) : signJwt(context, claims);
}

/** The claims of an access token that this tenant issued, whether or not it is live. */
export async function openAccessToken(
  context: TenantContext,
  token: string,
): Promise<AccessClaims | undefined> {
  return opaque.open(context, token) ?? accessClaims.safeParse(await readOwnJwt(context, token)).data;
}

/** The user of a live access token, if it has one, or why the token is not live. */
export function judgeAccessToken(
  context: TenantContext,
  { sub, exp, jti, launchpath }: AccessClaims,
): { user?: User; cause?: string } {
  if (launchpath.epoch !== context.sandbox.epoch)
    return { cause: 'It is from another sandbox, or from before a reset or restart.' };
  if (exp <= nowInSeconds(context)) return { cause: `It expired at ${new Date(exp * 1000).toISOString()}.` };
  const { user, lapse } = standingOf(context, {
    userId: sub === undefined ? undefined : Number(sub),
    term: launchpath.term,
    appId: launchpath.app,
    revocationCount: launchpath.revocations,
    revokedWith: [jti, ...launchpath.revoked_with],
  });
  return { user, cause: lapse?.cause };
}
