import queryString from 'query-string';
import { AuthError, providerError } from '../auth-error.ts';
import { quote } from '../json.ts';
import type { Metadata } from './discovery.ts';

/** What the provider sent to the redirect URI. */
export interface Callback {
  mode: 'query' | 'fragment';
  params: Partial<Record<string, string>>;
}

const responseFields = ['state', 'error', 'code', 'id_token', 'access_token'];

export function parseCallback(url: URL): Callback | undefined {
  return parse('fragment', url.hash) ?? parse('query', url.search);
}

function parse(mode: Callback['mode'], text: string): Callback | undefined {
  const parsed = queryString.parse(text);
  if (!responseFields.some((name) => name in parsed)) return undefined;
  const entries = Object.entries(parsed).map(([name, value]): [string, string] => {
    // RFC 6749 §3.1 allows each parameter only once.
    if (Array.isArray(value))
      throw new AuthError('bad-response', `The response has more than one ${name} parameter.`);
    return [name, value ?? ''];
  });
  return { mode, params: Object.fromEntries(entries) };
}

export function checkNoError({ params }: Callback): void {
  if (params.error) throw providerError(params.error, params.error_description);
}

/** RFC 9207 §2.4. A response with an ID token needs no `iss` parameter, as the token names the issuer. */
export function checkResponseIssuer({ params }: Callback, metadata: Metadata): void {
  const required = metadata.authorization_response_iss_parameter_supported && !params.id_token;
  if (params.iss === metadata.issuer || (params.iss === undefined && !required)) return;
  throw new AuthError(
    'bad-response',
    `The response's issuer (iss) is ${quote(params.iss)}; expected "${metadata.issuer}".`,
  );
}

export function unknownState({ params }: Callback): AuthError {
  // Anyone can write such a link, so the page shows only a well-formed error code and no description.
  const error = /^[a-z_]{1,40}$/.test(params.error ?? '') ? ` It reports the error ${params.error}.` : '';
  const problem = params.state ? 'matches no sign-in that this tab is waiting for' : 'is missing';
  return new AuthError(
    'unknown-state',
    `The response's state ${problem}. The link may have been used already, be too old, or come from another tab.${error}`,
  );
}
