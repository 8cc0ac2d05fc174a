// A server-rendered OIDC app. It verifies with jose, and shares no code with the mock.
import { createHash, randomBytes } from 'node:crypto';
import { Router } from 'express';
import { compactVerify, decodeJwt, decodeProtectedHeader, exportSPKI, importJWK } from 'jose';
import { appWith, checksWithout } from './app-frame.ts';

export const OIDC_CHECKS = [
  'state',
  'state-present',
  'response-issuer',
  'error-response',
  'signature',
  'no-alg-none',
  'no-hmac',
  'known-key',
  'no-header-key',
  'new-keys',
  'issuer',
  'audience',
  'nonce',
  'nonce-present',
  'expiry',
  'exp-present',
  'sub-present',
  'iat-present',
  'at-hash',
  'at-hash-present',
  'token-patience',
  'token-recovery',
  'userinfo-sub',
  'userinfo-recovery',
  'refresh-sub',
  'refresh-error',
] as const;
export type OidcCheck = (typeof OIDC_CHECKS)[number];

export interface OidcAppOptions {
  lacks?: OidcCheck[];
  /** The implicit flow gets its tokens by `form_post`. */
  flow?: 'code' | 'implicit';
  omits?: ('state' | 'nonce' | 'pkce' | 'userinfo' | 'refresh')[];
  verifierLength?: number;
  /** The claim by which the signed-in page names the user. */
  shows?: 'sub' | 'email';
}

const CLIENT = { client_id: 'audited', client_secret: 'audited-secret' };
/** An impatient app gives up on the token endpoint after this long. The slow endpoint takes 3 seconds. */
const IMPATIENCE_MS = 2500;

export const oidcEntry = (appUrl: string) => ({
  name: 'Audited OIDC app',
  oidc: { ...CLIENT, redirect_uris: [`${appUrl}/callback`], refresh_token_ttl: 3600 },
});

const random = (length: number) => randomBytes(length).toString('base64url').slice(0, length);
const sha256 = (text: string) => createHash('sha256').update(text).digest();

async function fetchJson(url: string, init?: RequestInit) {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`The provider answered ${response.status}.`);
  return response.json();
}

export async function oidcApp(appUrl: string, tenantUrl: string, options: OidcAppOptions = {}) {
  const { lacks = [], flow = 'code', omits = [], verifierLength = 43, shows = 'sub' } = options;
  const { has, check } = checksWithout(lacks);
  const uses = (part) => !omits.includes(part);
  const provider = await fetchJson(`${tenantUrl}/oidc/2/.well-known/openid-configuration`);
  const redirect_uri = `${appUrl}/callback`;
  let jwks = await fetchJson(provider.jwks_uri);

  /** An app that lacks the recovery keeps one failed call, and repeats its error for the rest of the session. */
  async function call(session, recovery: OidcCheck, url: string, init: RequestInit) {
    if (session.outage) throw new Error(session.outage);
    return fetchJson(url, init).catch((error) => {
      if (!has(recovery)) session.outage = error.message;
      throw error;
    });
  }

  const requestTokens = (session, fields) =>
    call(session, 'token-recovery', provider.token_endpoint, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`${CLIENT.client_id}:${CLIENT.client_secret}`)}` },
      body: new URLSearchParams(fields),
      signal: has('token-patience') ? undefined : AbortSignal.timeout(IMPATIENCE_MS),
    });

  async function publishedKey(kid) {
    const find = () => jwks.keys.find((key) => key.kid === kid);
    if (!find() && has('new-keys')) jwks = await fetchJson(provider.jwks_uri);
    return find();
  }

  async function verifySignature(idToken: string) {
    const { alg, kid, jwk } = decodeProtectedHeader(idToken);
    check('no-alg-none', alg !== 'none');
    check('no-hmac', alg !== 'HS256');
    check('no-header-key', !jwk);
    if (alg === 'none') return;
    const chosen = jwk ?? (await publishedKey(kid));
    check('known-key', chosen);
    if (!chosen) return;
    const publicKey = await importJWK(chosen, 'RS256', { extractable: true });
    const key = alg === 'HS256' ? Buffer.from(`${(await exportSPKI(publicKey)).trimEnd()}\n`) : publicKey;
    check('signature', await compactVerify(idToken, key).catch(() => false));
  }

  /** One check asks whether a value is there, and another whether it is right. */
  function compare(name, received, expected) {
    check(`${name}-present`, received !== undefined);
    check(name, received === undefined || received === expected);
  }

  async function readIdToken(idToken: string) {
    await verifySignature(idToken);
    const claims = decodeJwt(idToken);
    check('issuer', claims.iss === provider.issuer);
    check('audience', [claims.aud].flat().includes(CLIENT.client_id));
    for (const name of ['exp', 'sub', 'iat']) check(`${name}-present`, name in claims);
    check('expiry', (claims.exp ?? Infinity) > Date.now() / 1000);
    return claims;
  }

  function login({ session }, response) {
    const [state, nonce, verifier] = [random(22), random(22), random(verifierLength)];
    session.pending = { state, nonce, verifier };
    const challenge = sha256(verifier).toString('base64url');
    const query = new URLSearchParams({
      client_id: CLIENT.client_id,
      redirect_uri,
      scope: 'openid profile email',
      response_type: 'code',
      ...(flow === 'implicit' && { response_type: 'id_token token', response_mode: 'form_post' }),
      ...(flow === 'code' && uses('pkce') && { code_challenge: challenge, code_challenge_method: 'S256' }),
      ...(uses('state') && { state }),
      ...(uses('nonce') && { nonce }),
    });
    response.redirect(`${provider.authorization_endpoint}?${query}`);
  }

  /** Gives the session's fields for the authorization response. */
  async function signIn(session, answer) {
    const { state, nonce, verifier } = session.pending;
    delete session.pending;
    if (uses('state')) compare('state', answer.state, state);
    check('response-issuer', (answer.iss ?? provider.issuer) === provider.issuer);
    check('error-response', !answer.error);
    if (answer.error) return { user: 'nobody' };
    const grant = { grant_type: 'authorization_code', code: answer.code, redirect_uri };
    const tokens =
      flow === 'code'
        ? await requestTokens(session, { ...grant, ...(uses('pkce') && { code_verifier: verifier }) })
        : answer;
    const claims = await readIdToken(tokens.id_token);
    if (uses('nonce')) compare('nonce', claims.nonce, nonce);
    compare('at-hash', claims.at_hash, sha256(tokens.access_token).subarray(0, 16).toString('base64url'));
    const headers = { authorization: `Bearer ${tokens.access_token}` };
    const profile = uses('userinfo')
      ? await call(session, 'userinfo-recovery', provider.userinfo_endpoint, { headers })
      : claims;
    check('userinfo-sub', claims.sub === undefined || profile.sub === claims.sub);
    return {
      user: profile[shows] ?? profile.email,
      sub: claims.sub,
      refreshToken: tokens.refresh_token,
      views: 0,
    };
  }

  async function refresh(session) {
    const grant = { grant_type: 'refresh_token', refresh_token: session.refreshToken };
    const tokens = await requestTokens({}, grant).catch(() => undefined);
    check('refresh-error', tokens);
    if (!tokens) return;
    const { sub } = await readIdToken(tokens.id_token);
    check('refresh-sub', session.sub === undefined || sub === session.sub);
    session.refreshToken = tokens.refresh_token;
  }

  const routes = Router()
    .get('/login', login)
    .all('/callback', async ({ session, query, body }, response) => {
      Object.assign(session, await signIn(session, body ?? query));
      response.redirect('/private');
    })
    // Each view after the first refreshes the tokens, and a refused refresh ends the session.
    .get('/private', async ({ session }, _, next) => {
      const { user } = session;
      if (user && uses('refresh') && session.refreshToken && session.views++ > 0) {
        delete session.user;
        await refresh(session);
        session.user = user;
      }
      next();
    });
  return appWith(routes);
}
