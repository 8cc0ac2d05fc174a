import type { TenantContext } from '../http/context.ts';
import { json } from '../http/replies.ts';
import { quote, quoteAll } from '../refusal.ts';
import { issueAccessToken } from './access-tokens.ts';
import { authenticateClient, type Client } from './clients.ts';
import { type CodeGrant, findCode, spendCode } from './codes.ts';
import { invalidGrant, oauthError, requireParameter } from './errors.ts';
import { checkGrant } from './grants.ts';
import { challengeOf } from './hashes.ts';
import { type Issuance, issueIdToken } from './id-tokens.ts';
import { issueRefreshToken, readRefreshToken, spendRefreshToken } from './refresh-tokens.ts';

export interface Tokens {
  access_token: string;
  expires_in: number;
  id_token?: string;
  refresh_token?: string;
  token_type: 'Bearer';
}

const GRANT_TYPES = new Map([
  ['authorization_code', redeemCode],
  ['refresh_token', refresh],
]);

export async function token(context: TenantContext): Promise<Response> {
  const grantType = requireParameter(context.form, 'grant_type');
  const serve = GRANT_TYPES.get(grantType);
  if (serve) return json(context, await serve(context));
  const cause = `The grant_type is ${quote(grantType)}; expected one of ${quoteAll(GRANT_TYPES.keys())}.`;
  throw oauthError('unsupported_grant_type', 'unsupported grant_type requested', cause);
}

function redeemCode(context: TenantContext): Promise<Tokens> {
  const client = authenticateClient(context);
  const code = findCode(context, requireParameter(context.form, 'code'));
  const user = checkGrant(context, code.grant, client);
  checkSameRedirectUri(context, code);
  checkCodeVerifier(context, code);
  spendCode(context, code);
  return issueTokens(context, { grant: code.grant, client, user, nonce: code.nonce });
}

function refresh(context: TenantContext): Promise<Tokens> {
  const client: Client = authenticateClient(context);
  const refreshToken = readRefreshToken(context, requireParameter(context.form, 'refresh_token'));
  if (!refreshToken)
    throw invalidGrant('The refresh token is unknown, or is from before a reset or restart.');
  const user = checkGrant(context, refreshToken.grant, client);
  spendRefreshToken(context, refreshToken);
  return issueTokens(context, { grant: refreshToken.grant, client, user });
}

function checkSameRedirectUri({ form }: TenantContext, { redirectUri }: CodeGrant): void {
  const received = requireParameter(form, 'redirect_uri');
  if (received === redirectUri) return;
  throw invalidGrant(
    `The redirect_uri is ${quote(received)}, but the code was issued for ${quote(redirectUri)}.`,
  );
}

function checkCodeVerifier({ form, step }: TenantContext, { codeChallenge }: CodeGrant): void {
  const verifier = form.get('code_verifier') || undefined;
  if (verifier === undefined && codeChallenge === undefined) return;
  if (verifier === undefined)
    throw invalidGrant('The code was issued with a code_challenge, and no code_verifier came.');
  // RFC 9700 §2.1.1: a verifier without a challenge is a downgrade.
  if (challengeOf(verifier) !== codeChallenge) {
    throw invalidGrant(
      `The code_verifier hashes to ${quote(challengeOf(verifier))}; the code_challenge was ${quote(codeChallenge)}.`,
    );
  }
  if (verifier.length < 43) {
    step.notes.push({
      kind: 'warning',
      text: `The code_verifier has ${verifier.length} characters; RFC 7636 asks for 43 to 128.`,
    });
  }
}

async function issueTokens(context: TenantContext, issuance: Issuance): Promise<Tokens> {
  const refreshToken = issueRefreshToken(context, issuance.grant, issuance.client);
  const accessToken = await issueAccessToken(context, issuance);
  return {
    access_token: accessToken,
    expires_in: issuance.client.oidc.access_token_ttl,
    id_token: await issueIdToken(context, issuance, { accessToken, refreshToken }),
    refresh_token: refreshToken,
    token_type: 'Bearer',
  };
}
