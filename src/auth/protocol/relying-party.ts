import queryString from 'query-string';
import type { Attempt } from '../attempt.ts';
import type { AuthConfig } from '../config.ts';
import type { Session } from '../session.ts';
import type { ReportCheck, SentValues } from '../sign-in-history.ts';
import { checkNoError, checkResponseIssuer, type Callback } from './callback.ts';
import { codeRequestUrl, redeemCode } from './code-flow.ts';
import { discover, type Provider } from './discovery.ts';
import { verifyIdToken, verifyRenewedIdToken } from './id-token.ts';
import { implicitRequestUrl, readImplicitTokens } from './implicit-flow.ts';
import { lifetimeOf, missingField, type Tokens } from './tokens.ts';
import { withUserinfo } from './userinfo.ts';

export async function authorizationUrl(attempt: Attempt, config: AuthConfig): Promise<string> {
  const provider = await discover(config);
  return attempt.request.flow === 'pkce'
    ? codeRequestUrl(attempt, provider)
    : implicitRequestUrl(attempt, provider);
}

/** Reads the values back from the finished URL, so that the history shows what was really sent. */
export function sentValues(url: string): SentValues {
  const params = new URL(url).searchParams;
  return {
    state: params.get('state') ?? '',
    nonce: params.get('nonce') ?? '',
    codeChallenge: params.get('code_challenge') ?? undefined,
  };
}

/** Turns the response to an attempt into a session, or throws an error for the first check that fails. */
export async function openSession(
  callback: Callback,
  attempt: Attempt,
  config: AuthConfig,
  passed: ReportCheck,
): Promise<Session> {
  const { flow, remember } = attempt.request;
  checkNoError(callback);
  passed('no-error');
  const provider = await discover(config);
  passed('discovery');
  checkResponseIssuer(callback, provider.metadata);
  if (callback.params.iss) passed('response-issuer');
  const tokens =
    flow === 'pkce' ? await redeemCode(callback, attempt, provider) : readImplicitTokens(callback);
  passed(flow === 'pkce' ? 'code-verifier' : 'fragment');
  passed('token-type');
  const { idToken, accessToken, refreshToken } = tokens;
  if (!idToken) throw missingField('id_token');
  const claims = await verifyIdToken(idToken, provider, { flow, nonce: attempt.nonce, accessToken }, passed);
  const session = {
    id: attempt.state,
    generation: 0,
    flow,
    remember,
    idToken,
    accessToken,
    refreshToken,
    claims,
  };
  return withUserinfo({ ...session, ...lifetimeOf(tokens, claims) }, provider.metadata, passed);
}

/** Verifies the tokens of a refresh response, and returns the session with those tokens. */
export async function extendSession(session: Session, tokens: Tokens, provider: Provider): Promise<Session> {
  const { idToken, accessToken } = tokens;
  const claims = idToken
    ? await verifyRenewedIdToken(idToken, provider, { previous: session.claims, accessToken })
    : session.claims;
  const renewed = {
    ...session,
    accessToken,
    idToken: idToken ?? session.idToken,
    claims,
    ...lifetimeOf(tokens, claims),
  };
  return withUserinfo({ ...renewed, generation: session.generation + 1 }, provider.metadata);
}

/** OIDC RP-Initiated Logout §2. Returns undefined if the provider has no logout endpoint. */
export async function endSessionUrl(idToken: string, config: AuthConfig): Promise<string | undefined> {
  const url = (await discover(config)).metadata.end_session_endpoint;
  const query = {
    id_token_hint: idToken,
    client_id: config.clientId,
    post_logout_redirect_uri: config.postLogoutRedirectUri,
  };
  return url && queryString.stringifyUrl({ url, query });
}
