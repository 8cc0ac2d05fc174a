// The hub as the relying party of an OIDC Trusted IdP: code flow, with state, nonce and PKCE.
import { createLocalJWKSet, type JWTPayload, jwtVerify } from 'jose';
import * as z from 'zod';
import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import { randomText } from '../directory/random.ts';
import { defineTable } from '../directory/table.ts';
import type { TenantContext } from '../http/context.ts';
import { fetchJson } from '../http/fetch-json.ts';
import { redirect } from '../http/replies.ts';
import { withQuery } from '../http/urls.ts';
import { SIGN_IN_SECONDS } from '../login/sign-ins.ts';
import { challengeOf } from '../oidc/hashes.ts';
import { messageOf, quote, Refusal } from '../refusal.ts';
import { type Arrival, type Departure, issuerOf, returnUrl } from './upstream.ts';

const providerSchema = z.object({
  issuer: z.string(),
  authorization_endpoint: z.url(),
  token_endpoint: z.url(),
  jwks_uri: z.url(),
});
type Provider = z.output<typeof providerSchema>;

interface Attempt {
  idp: TrustedIdp;
  provider: Provider;
  signInId: string;
  nonce: string;
  verifier: string;
}

const attempts = defineTable<Attempt>('trusted-idp-oidc', SIGN_IN_SECONDS);

export async function departByOidc(
  context: TenantContext,
  { idp, signInId, hint, fresh }: Departure,
): Promise<Response> {
  const provider = await fetchJson(
    context,
    `${issuerOf(context, idp)}/.well-known/openid-configuration`,
    providerSchema,
  );
  const state = randomText(32);
  const attempt = { idp, provider, signInId, nonce: randomText(32), verifier: randomText(64) };
  attempts.put(context, state, attempt);
  const url = withQuery(provider.authorization_endpoint, {
    client_id: credentialsAt(context, idp).client_id,
    redirect_uri: returnUrl(context),
    response_type: 'code',
    scope: 'openid profile email',
    state,
    nonce: attempt.nonce,
    code_challenge: challengeOf(attempt.verifier),
    code_challenge_method: 'S256',
    login_hint: hint,
    prompt: fresh ? 'login' : undefined,
  });
  return redirect(context, url);
}

export async function arriveByOidc(context: TenantContext): Promise<Arrival> {
  const attempt = takeAttempt(context);
  const idToken = await redeemCode(context, attempt, codeOf(context, attempt.idp));
  const claims = await verifyIdToken(context, attempt, idToken);
  const attributes = Object.fromEntries(
    Object.entries(claims).map(([name, value]) => [name, [value].flat().map(String)]),
  );
  return { idp: attempt.idp, signInId: attempt.signInId, identifier: String(claims.email), attributes };
}

function credentialsAt(
  { runtime }: TenantContext,
  idp: TrustedIdp,
): { client_id?: string; client_secret?: string; token_endpoint_auth_method?: string } {
  return runtime.world.tenants.get(idp.tenant)?.appsById.get(idp.app_id)?.oidc ?? {};
}

function takeAttempt(context: TenantContext): Attempt {
  const state = context.url.searchParams.get('state');
  const attempt = attempts.take(context, state);
  if (attempt) return attempt;
  throw new Refusal({
    title: 'Unknown state',
    cause: `${context.tenant.name} is not waiting for an answer with the state ${quote(state)}. Each works once.`,
    fix: 'Start the sign-in again.',
  });
}

function codeOf({ url: { searchParams } }: TenantContext, idp: TrustedIdp): string {
  const code = searchParams.get('code');
  if (code) return code;
  throw new Refusal({
    status: 403,
    title: `${idp.name} refused the sign-in`,
    cause: `It sent the error ${quote(searchParams.get('error'))}: ${quote(searchParams.get('error_description'))}.`,
  });
}

async function redeemCode(
  context: TenantContext,
  { idp, provider, verifier }: Attempt,
  code: string,
): Promise<string> {
  const {
    client_id = '',
    client_secret = '',
    token_endpoint_auth_method: method,
  } = credentialsAt(context, idp);
  const body = new URLSearchParams({
    grant_type: 'authorization_code',
    code,
    redirect_uri: returnUrl(context),
    code_verifier: verifier,
  });
  const headers = new Headers();
  if (method === 'client_secret_basic') {
    headers.set(
      'authorization',
      `Basic ${btoa(`${encodeURIComponent(client_id)}:${encodeURIComponent(client_secret)}`)}`,
    );
  } else body.set('client_id', client_id);
  if (method === 'client_secret_post') body.set('client_secret', client_secret);
  const tokens = await fetchJson(context, provider.token_endpoint, z.object({ id_token: z.string() }), {
    method: 'POST',
    headers,
    body,
  });
  return tokens.id_token;
}

async function verifyIdToken(
  context: TenantContext,
  { idp, provider, nonce }: Attempt,
  idToken: string,
): Promise<JWTPayload> {
  const jwks = await fetchJson(
    context,
    provider.jwks_uri,
    z.object({ keys: z.array(z.looseObject({ kty: z.string() })) }),
  );
  try {
    const { payload } = await jwtVerify(idToken, createLocalJWKSet(jwks), {
      algorithms: ['RS256'],
      issuer: issuerOf(context, idp),
      audience: credentialsAt(context, idp).client_id,
      requiredClaims: ['sub', 'iat', 'exp', 'email'],
      currentDate: new Date(context.now),
    });
    if (payload.nonce !== nonce) throw new Error(`its nonce is ${quote(payload.nonce)}, not the one sent`);
    return payload;
  } catch (error) {
    throw new Refusal({
      title: 'ID token refused',
      cause: `The ID token of ${idp.name} failed a check: ${messageOf(error)}.`,
    });
  }
}
