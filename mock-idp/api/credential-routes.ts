import * as z from 'zod';
import { isForm } from '../core/http/body.ts';
import type { Route, TenantContext } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { quote } from '../formats/refusal.ts';
import { accountIdOf } from './account-id.ts';
import { authenticateCredential, authenticationFailure } from './client-credentials.ts';
import { v1Route, v1Success } from './envelope.ts';
import { checkFields, readJsonBody } from './json-body.ts';
import { rateLimitOf } from './rate-limit.ts';
import { requireToken } from './require-scope.ts';
import { ACCESS_SECONDS, currentPair, findPair, issuePair, revokePair, type TokenPair } from './tokens.ts';

const TITLES: Record<string, string | undefined> = {
  grant_type: 'grant_type is incorrect/absent',
  access_token: 'Access Token Missing',
  refresh_token: 'Refresh Token Missing',
};
const shapeError = { title: (field: string): string | undefined => TITLES[field] };

const token = z.string().min(1);
const client = z.object({ client_id: z.string().optional(), client_secret: z.string().optional() });
const refreshRequest = z.object({
  grant_type: z.literal('refresh_token'),
  access_token: token,
  refresh_token: token,
});
const tokenRequest = z.discriminatedUnion('grant_type', [
  client.extend({ grant_type: z.literal('client_credentials') }),
  refreshRequest,
]);
const revokeRequest = client.extend({ access_token: token });

export const credentialRoutes: Route[] = [
  v1Route('POST', '/auth/oauth2/token', (context) => v1Success(context, [grantTokens(context)])),
  v1Route('POST', '/auth/oauth2/v2/token', (context) => json(context, grantTokens(context))),
  { ...v1Route('POST', '/auth/oauth2/revoke', revoke), label: 'Token revocation' },
  v1Route('GET', '/auth/rate_limit', (context) =>
    v1Success(context, rateLimitOf(context, requireToken(context))),
  ),
];

function grantTokens(context: TenantContext): object {
  const request = isForm(context.request)
    ? checkFields(Object.fromEntries(context.form), tokenRequest, shapeError)
    : readJsonBody(context, tokenRequest, shapeError);
  const pair =
    request.grant_type === 'refresh_token'
      ? refresh(context, request)
      : currentPair(context, authenticateCredential(context, request).client_id);
  return {
    access_token: pair.accessToken,
    created_at: new Date(pair.createdAt).toISOString(),
    expires_in: ACCESS_SECONDS,
    refresh_token: pair.refreshToken,
    token_type: 'bearer',
    account_id: accountIdOf(context.tenant),
  };
}

function refresh(context: TenantContext, request: z.output<typeof refreshRequest>): TokenPair {
  const pair = findPair(context, request.access_token);
  if (pair?.refreshToken !== request.refresh_token) {
    throw authenticationFailure(
      'api-invalid-refresh-token',
      'The two tokens are not a pair, or the pair was refreshed, revoked, or is over 45 days old.',
      'Get a new pair with the grant type "client_credentials".',
    );
  }
  revokePair(context, pair);
  return issuePair(context, pair.clientId);
}

function revoke(context: TenantContext): Response {
  const request = readJsonBody(context, revokeRequest, shapeError);
  const { client_id: clientId } = authenticateCredential(context, request);
  const pair = findPair(context, request.access_token);
  if (pair && pair.clientId !== clientId) {
    throw authenticationFailure(
      'api-token-of-other-client',
      `The token was not issued to ${quote(clientId)}.`,
      'Revoke it with the credential that asked for it.',
    );
  }
  // RFC 7009 §2.2: a token that is already dead is no error.
  if (pair) revokePair(context, pair);
  return v1Success(context);
}
