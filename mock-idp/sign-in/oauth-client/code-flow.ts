// The client's side of the authorization code flow (RFC 6749 §4.1), always with state and PKCE.
import type { Context } from '../../core/http/context.ts';
import { readCookie, setCookie } from '../../core/http/cookies.ts';
import { redirect } from '../../core/http/replies.ts';
import { type Fields, withQuery } from '../../core/http/urls.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { hashOf } from '../../formats/oidc-hashes.ts';
import { randomText } from '../../formats/random.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { SIGN_IN_SECONDS } from '../sign-ins.ts';
import type { Client } from './provider.ts';
import { redeemCode, type Tokens } from './token-request.ts';

/** `Attempt` holds the client's settings, and any other data that the caller needs when the answer arrives. */
export interface CodeFlow<Attempt extends Client> {
  /** Sends the browser to the provider, with these further parameters. */
  start(context: Context, attempt: Attempt, parameters?: Fields): Response;
  /** Checks the answer at the redirect URI, and redeems its code. */
  finish(context: Context): Promise<{ attempt: Attempt; tokens: Tokens }>;
}

const BROWSER_COOKIE = 'oauth-client';

export function defineCodeFlow<Attempt extends Client>(name: string): CodeFlow<Attempt> {
  const open = defineTable<{ attempt: Attempt; verifier: string; browser: string }>(name, SIGN_IN_SECONDS);
  return {
    start(context, attempt, parameters) {
      const state = randomText(32);
      const verifier = randomText(64);
      open.put(context, state, { attempt, verifier, browser: markBrowser(context) });
      const url = withQuery(attempt.provider.authorization_endpoint, {
        client_id: attempt.credentials.client_id,
        redirect_uri: attempt.redirectUri,
        response_type: 'code',
        state,
        code_challenge: hashOf(verifier),
        code_challenge_method: 'S256',
        ...parameters,
      });
      return redirect(context, url);
    },
    async finish(context) {
      const state = context.url.searchParams.get('state');
      const flow = open.get(context, state);
      if (!flow) throw unknownState(context, state);
      checkBrowser(context, flow.browser);
      open.take(context, state);
      const { attempt, verifier } = flow;
      checkIssuer(context, attempt);
      return { attempt, tokens: await redeemCode(context, attempt, codeOf(context, attempt), verifier) };
    },
  };
}

function markBrowser(context: Context): string {
  const mark = readCookie(context, BROWSER_COOKIE) ?? randomText(32);
  setCookie(context, BROWSER_COOKIE, mark);
  return mark;
}

function unknownState({ brand }: Context, state: string | null): Refusal {
  return new Refusal({
    reason: 'client-unknown-state',
    title: 'Unknown state',
    cause: `${brand.name} is not waiting for an answer with the state ${quote(state)}. Each works once.`,
    fix: 'Start the sign-in again.',
  });
}

// RFC 6749 §10.12: without this check, an attacker's link could sign a victim in to the attacker's account.
function checkBrowser(context: Context, mark: string): void {
  if (readCookie(context, BROWSER_COOKIE) === mark) return;
  throw new Refusal({
    reason: 'client-other-browser',
    title: 'This sign-in began in another browser',
    cause: `The request lacks the cookie that ${context.brand.name} set when the sign-in began.`,
    fix: `Start again at ${context.base}/, and keep cookies until the end.`,
  });
}

// RFC 9207 §2.4: several providers share one redirect URI, so check that the answer is from the provider that
// was asked.
function checkIssuer({ url }: Context, { provider, providerName }: Client): void {
  const iss = url.searchParams.get('iss');
  if (provider.issuer === undefined || iss === provider.issuer) return;
  if (iss === null && !provider.authorization_response_iss_parameter_supported) return;
  throw new Refusal({
    reason: 'client-wrong-issuer',
    title: 'The answer has the wrong issuer',
    cause: `Its iss parameter is ${quote(iss)}. The request went to ${providerName}, whose issuer is ${quote(provider.issuer)}.`,
  });
}

function codeOf({ url: { searchParams } }: Context, { providerName }: Client): string {
  const code = searchParams.get('code');
  const error = searchParams.get('error');
  if (code && !error) return code;
  throw new Refusal({
    reason: 'client-provider-refused',
    status: 403,
    title: `${providerName} refused the sign-in`,
    cause: error
      ? `It sent the error ${quote(error)}: ${quote(searchParams.get('error_description'))}.`
      : 'It sent neither a code nor an error.',
  });
}
