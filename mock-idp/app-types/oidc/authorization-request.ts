// Reads an authorization request into a type, by the checks of OIDC Core §3.1.2.2.
import * as z from 'zod';
import type { TenantContext } from '../../core/http/context.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { USER_CLAIMS } from './claims.ts';
import type { Client } from './clients.ts';
import { dialectOf, issuerAt, type ResponseType } from './dialects.ts';
import { checkNoRepeats } from './errors.ts';
import type { Grant } from './grants.ts';
import { readIdTokenHint } from './id-token-hint.ts';
import type { ReturnAddress } from './return-address.ts';
import { checkOAuthScopes, checkOidcScopes } from './scopes.ts';

export const REAUTH_ACR = 'onelogin:nist:level:1:re-auth';

export interface AuthorizationRequest
  extends ReturnAddress, Pick<Grant, 'issuer' | 'scopes' | 'acr' | 'claims' | 'resource'> {
  responseType: ResponseType;
  nonce?: string;
  codeChallenge?: string;
  loginHint?: string;
  prompt?: 'login' | 'none';
  maxAge?: number;
  /** The `sub` of the id_token_hint. */
  expectedSubject?: string;
}

export async function readAuthorizationRequest(
  context: TenantContext,
  parameters: URLSearchParams,
  address: ReturnAddress,
): Promise<AuthorizationRequest> {
  checkNoRepeats(parameters);
  checkNoRequestObject(parameters);
  const responseType = checkResponseType(context, parameters);
  checkResponseMode(parameters, address);
  const asked = { client: address.client, resource: parameters.get('resource') || undefined };
  return {
    issuer: issuerAt(context),
    responseType,
    scopes: address.client.oauth
      ? checkOAuthScopes(context, { ...asked, scope: parameters.get('scope') })
      : checkOidcScopes(
          context,
          { ...asked, scope: required(parameters, 'scope') },
          { offline: dialectOf(context).legacy },
        ),
    nonce: responseType === 'code' ? parameters.get('nonce') || undefined : required(parameters, 'nonce'),
    codeChallenge: responseType === 'code' ? checkCodeChallenge(parameters, address.client) : undefined,
    loginHint: parameters.get('login_hint') || undefined,
    prompt: checkPrompt(parameters),
    maxAge: checkMaxAge(parameters),
    acr: parameters.get('acr_values')?.split(' ').includes(REAUTH_ACR) ? REAUTH_ACR : undefined,
    claims: checkClaims(parameters),
    resource: asked.resource,
    expectedSubject: (await readIdTokenHint(context, parameters))?.sub,
    ...address,
  };
}

/** OneLogin's text for a missing parameter differs here, where the error goes back by redirect. */
function required(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (value) return value;
  throw new Refusal({
    reason: 'missing-parameter',
    code: 'invalid_request',
    title: `missing required parameter(s) ${name}`,
    cause: `The request has no ${name}.`,
  });
}

function unexpected(
  name: string,
  received: string,
  expected: string,
  title: string,
  code = 'invalid_request',
): Refusal {
  return new Refusal({
    reason: `invalid-${name.replaceAll('_', '-')}`,
    code,
    title,
    cause: `The ${name} is ${quote(received)}; expected ${expected}.`,
  });
}

// OIDC Core §6: a provider that cannot read one must say so, rather than ignore it.
function checkNoRequestObject(parameters: URLSearchParams): void {
  const name = ['request', 'request_uri'].find((each) => parameters.get(each));
  if (!name) return;
  const cause = `The request has a ${name} parameter, and OneLogin takes no request objects.`;
  throw new Refusal({
    reason: 'request-object',
    code: `${name}_not_supported`,
    title: `${name} parameter provided but not supported`,
    cause,
  });
}

function checkResponseType(context: TenantContext, parameters: URLSearchParams): ResponseType {
  const { responseTypes } = dialectOf(context);
  const received = required(parameters, 'response_type');
  const type = responseTypes.find((known) => known === received.split(' ').sort().join(' '));
  if (type) return type;
  throw unexpected(
    'response_type',
    received,
    `one of ${quoteAll(responseTypes)}`,
    'response_type not supported',
    'unsupported_response_type',
  );
}

function checkResponseMode(parameters: URLSearchParams, { mode }: ReturnAddress): void {
  const received = parameters.get('response_mode');
  if (!received || received === mode) return;
  const expected = '"form_post", "fragment" or, where no token is sent, "query"';
  throw unexpected('response_mode', received, expected, 'response_mode not allowed for this response_type');
}

function checkCodeChallenge(parameters: URLSearchParams, { settings }: Client): string | undefined {
  const needed = settings.token_endpoint_auth_method === 'none' || parameters.get('code_challenge_method');
  if (!needed && !parameters.get('code_challenge')) return undefined;
  const challenge = required(parameters, 'code_challenge');
  const method = required(parameters, 'code_challenge_method');
  if (method === 'S256') return challenge;
  throw unexpected('code_challenge_method', method, '"S256"', 'not supported value of code_challenge_method');
}

function checkPrompt(parameters: URLSearchParams): AuthorizationRequest['prompt'] {
  const prompt = parameters.get('prompt') || undefined;
  if (prompt === undefined || prompt === 'login' || prompt === 'none') return prompt;
  throw unexpected('prompt', prompt, '"login" or "none"', 'invalid prompt value(s) provided');
}

function checkMaxAge(parameters: URLSearchParams): number | undefined {
  const maxAge = parameters.get('max_age');
  if (!maxAge) return undefined;
  if (/^\d+$/.test(maxAge)) return Number(maxAge);
  throw unexpected('max_age', maxAge, 'a whole number of seconds', 'invalid max_age parameter value');
}

const claimNames = z
  .record(z.string(), z.unknown())
  .transform((requests) => USER_CLAIMS.filter((claim) => claim in requests))
  .optional();
const claimsParameter = z.object({ userinfo: claimNames, id_token: claimNames });

// OIDC Core §5.5.
function checkClaims(parameters: URLSearchParams): Grant['claims'] {
  const text = parameters.get('claims');
  if (!text) return undefined;
  const claims = claimsParameter.safeParse(parseJson(text)).data;
  if (claims) return claims;
  throw unexpected(
    'claims',
    text,
    'a JSON object with userinfo or id_token',
    'could not parse the claims parameter JSON',
  );
}
