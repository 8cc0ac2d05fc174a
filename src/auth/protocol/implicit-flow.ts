import queryString from 'query-string';
import type { Attempt } from '../attempt.ts';
import { AuthError } from '../auth-error.ts';
import type { Callback } from './callback.ts';
import type { Provider } from './discovery.ts';
import { readTokens, type Tokens } from './tokens.ts';

/** Legacy: RFC 9700 §2.1.2 advises against this flow, since its tokens travel in the URL. */
export function implicitRequestUrl(attempt: Attempt, { config, metadata }: Provider): string {
  return queryString.stringifyUrl({
    url: metadata.authorization_endpoint,
    query: {
      response_type: 'id_token token',
      client_id: config.clientId,
      redirect_uri: config.redirectUri,
      scope: config.scope,
      state: attempt.state,
      nonce: attempt.nonce,
      login_hint: attempt.request.loginHint,
      prompt: attempt.request.prompt,
    },
  });
}

export function readImplicitTokens({ mode, params }: Callback): Tokens {
  if (mode !== 'fragment') {
    throw new AuthError(
      'bad-response',
      "The response came in the URL's query. The implicit flow takes tokens only from the fragment.",
    );
  }
  // RFC 6749 §4.2.2: this flow never gives a refresh token, and at_hash would not cover one.
  return { ...readTokens(params), refreshToken: undefined };
}
