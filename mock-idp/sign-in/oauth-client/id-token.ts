// What OIDC adds to the code flow: an ID token (Core §3.1.3.7), and userinfo about the same subject.
import { createLocalJWKSet, type JWTPayload, jwtVerify } from 'jose';
import * as z from 'zod';
import type { Context } from '../../core/http/context.ts';
import { fetchJson } from '../../core/http/fetch-json.ts';
import { messageOf, quote, Refusal } from '../../formats/refusal.ts';
import { fetchProfile, type Profile } from './profile.ts';
import type { Client, OidcProvider } from './provider.ts';
import type { Tokens } from './token-request.ts';

export interface OidcAttempt extends Client<OidcProvider> {
  nonce: string;
}

const ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA'];
const CLOCK_TOLERANCE_SECONDS = 60;

const jwksSchema = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });

/** The ID token's claims. Userinfo is asked only if they lack one of `wanted`. */
export async function readClaims(
  context: Context,
  attempt: OidcAttempt,
  tokens: Tokens,
  wanted: string[],
): Promise<Profile> {
  const claims = await verifyIdToken(context, attempt, tokens.id_token);
  const url = attempt.provider.userinfo_endpoint;
  if (!url || wanted.every((name) => claims[name])) return claims;
  const userinfo = await fetchProfile(context, url, tokens);
  if (userinfo.sub === claims.sub) return { ...userinfo, ...claims };
  // OIDC Core §5.3.2: userinfo must have the same `sub` as the ID token.
  throw new Refusal({
    reason: 'client-userinfo-wrong-subject',
    title: 'Userinfo refused',
    cause: `The userinfo of ${attempt.providerName} has the sub ${quote(userinfo.sub)}, and its ID token ${quote(claims.sub)}.`,
  });
}

async function verifyIdToken(context: Context, attempt: OidcAttempt, idToken?: string): Promise<JWTPayload> {
  const jwks = await fetchJson(context, attempt.provider.jwks_uri, jwksSchema);
  try {
    if (!idToken) throw new Error('the token response has no id_token');
    const { payload } = await jwtVerify(idToken, createLocalJWKSet(jwks), {
      algorithms: ALGORITHMS,
      issuer: attempt.provider.issuer,
      audience: attempt.credentials.client_id,
      requiredClaims: ['sub', 'iat', 'exp'],
      currentDate: new Date(context.now),
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    });
    checkClaims(payload, attempt, context.now);
    return payload;
  } catch (error) {
    throw new Refusal({
      reason: 'client-invalid-id-token',
      title: 'ID token refused',
      cause: `The ID token of ${attempt.providerName} failed a check: ${messageOf(error)}.`,
    });
  }
}

function checkClaims({ nonce, azp, iat = 0 }: JWTPayload, attempt: OidcAttempt, now: number): void {
  const clientId = attempt.credentials.client_id;
  if (nonce !== attempt.nonce) throw new Error(`its nonce is ${quote(nonce)}, not the one sent`);
  if (azp !== undefined && azp !== clientId)
    throw new Error(`its azp is ${quote(azp)}, not ${quote(clientId)}`);
  if (iat > now / 1000 + CLOCK_TOLERANCE_SECONDS) throw new Error(`its iat, ${iat}, is in the future`);
}
