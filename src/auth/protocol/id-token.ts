import { base64url } from 'jose';
import { jwtDecode } from 'jwt-decode';
import { AuthError } from '../auth-error.ts';
import type { Flow } from '../config.ts';
import { isObject, isText, quote, type JsonObject } from '../json.ts';
import type { IdTokenClaims } from '../session.ts';
import type { ReportCheck } from '../sign-in-history.ts';
import type { Provider } from './discovery.ts';
import { checkSignature } from './signature.ts';
import { checkJustIssued, checkTimes } from './token-times.ts';

/** OIDC Core §3.1.3.7 and, for the implicit flow, §3.2.2.9 and §3.2.2.11. */
export async function verifyIdToken(
  idToken: string,
  provider: Provider,
  expected: { flow: Flow; nonce: string; accessToken: string },
  passed: ReportCheck,
): Promise<IdTokenClaims> {
  const claims = await verifiedClaims(idToken, provider, passed);
  checkJustIssued(claims);
  passed('just-issued');
  checkNonce(claims, expected.nonce);
  passed('nonce');
  if (expected.flow === 'implicit' || 'at_hash' in claims) {
    await checkAccessTokenHash(claims, expected.accessToken);
    passed('access-token-hash');
  }
  return claims;
}

/** OIDC Core §12.2: a renewed token is for the same person, and need not repeat the nonce. */
export async function verifyRenewedIdToken(
  idToken: string,
  provider: Provider,
  expected: { previous: IdTokenClaims; accessToken: string },
): Promise<IdTokenClaims> {
  const { previous, accessToken } = expected;
  const claims = await verifiedClaims(idToken, provider);
  checkEqual('issuer (iss)', claims.iss, previous.iss);
  checkEqual('subject (sub)', claims.sub, previous.sub);
  if ('nonce' in claims && isText(previous.nonce)) checkNonce(claims, previous.nonce);
  if ('at_hash' in claims) await checkAccessTokenHash(claims, accessToken);
  return claims;
}

async function verifiedClaims(
  idToken: string,
  { config, metadata }: Provider,
  passed?: ReportCheck,
): Promise<IdTokenClaims> {
  const { alg } = await checkSignature(idToken, metadata.jwks_uri);
  passed?.('signature', alg);
  const claims = requireClaims(decode(idToken));
  passed?.('subject', claims.sub);
  checkEqual('issuer (iss)', claims.iss, metadata.issuer);
  passed?.('issuer', claims.iss);
  checkAudience(claims, config.clientId, passed);
  checkTimes(claims);
  passed?.('lifetime');
  return claims;
}

function decode(idToken: string): JsonObject {
  try {
    const payload = jwtDecode<unknown>(idToken);
    if (isObject(payload)) return payload;
    throw new TypeError('The payload is not an object.');
  } catch (cause) {
    throw new AuthError('invalid-token', 'The ID token is malformed: its payload is not a JSON object.', {
      cause,
    });
  }
}

function requireClaims(payload: JsonObject): IdTokenClaims {
  const { iss, sub, iat, exp } = payload;
  if (!isText(iss)) throw wrongClaim('issuer (iss)', iss, 'a URL');
  if (!isText(sub)) throw wrongClaim('subject (sub)', sub, "the user's id as a string");
  if (!isTime(iat)) throw wrongClaim('issue time (iat)', iat, 'a number of seconds');
  if (!isTime(exp)) throw wrongClaim('expiry (exp)', exp, 'a number of seconds');
  if (payload.nbf !== undefined && !isTime(payload.nbf))
    throw wrongClaim('start (nbf)', payload.nbf, 'a number of seconds');
  return { ...payload, iss, sub, iat, exp };
}

function isTime(value: unknown): value is number {
  return Number.isFinite(value);
}

function checkAudience({ aud, azp }: IdTokenClaims, clientId: string, passed?: ReportCheck): void {
  const audiences: unknown[] = [aud].flat();
  if (!audiences.includes(clientId)) throw wrongClaim('audience (aud)', aud, quote(clientId));
  passed?.('audience', clientId);
  if (audiences.length === 1 && azp === undefined) return;
  checkEqual('authorized party (azp)', azp, clientId);
  passed?.('authorized-party', clientId);
}

function checkNonce({ nonce }: IdTokenClaims, expected: string): void {
  if (nonce !== expected) throw wrongClaim('nonce', nonce, 'the one that this sign-in sent');
}

// at_hash is the left half of a SHA-256 digest, because the token is signed with RS256.
async function checkAccessTokenHash(claims: IdTokenClaims, accessToken: string): Promise<void> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(accessToken));
  checkEqual('access token hash (at_hash)', claims.at_hash, base64url.encode(new Uint8Array(digest, 0, 16)));
}

function checkEqual(claim: string, received: unknown, expected: string): void {
  if (received !== expected) throw wrongClaim(claim, received, quote(expected));
}

function wrongClaim(claim: string, received: unknown, expected: string): AuthError {
  return new AuthError(
    'invalid-token',
    `The ID token's ${claim} is ${quote(received)}; expected ${expected}.`,
  );
}
