import {
  compactVerify,
  createLocalJWKSet,
  decodeProtectedHeader,
  errors,
  type CryptoKey,
  type JWSHeaderParameters,
} from 'jose';
import { AuthError, messageOf } from '../auth-error.ts';
import { isObject, quote } from '../json.ts';
import { fetchJson } from './fetch-json.ts';

const algorithm = 'RS256';

export async function checkSignature(idToken: string, jwksUri: string): Promise<void> {
  const header = readHeader(idToken);
  checkAlgorithm(header);
  for (const key of await findKeys(header, jwksUri)) {
    if (await isSignedBy(idToken, key)) return;
  }
  throw new AuthError(
    'invalid-token',
    `The ID token's signature does not match the provider's keys at ${jwksUri}.`,
  );
}

function readHeader(idToken: string): JWSHeaderParameters {
  try {
    return decodeProtectedHeader(idToken);
  } catch (cause) {
    throw new AuthError('invalid-token', 'The ID token is malformed: a signed JWT was expected.', { cause });
  }
}

function checkAlgorithm({ alg }: JWSHeaderParameters): void {
  if (alg === algorithm) return;
  throw new AuthError(
    'invalid-token',
    `The ID token's signature algorithm (alg) is ${quote(alg)}. Set the provider to sign with ${algorithm}.`,
  );
}

async function findKeys(header: JWSHeaderParameters, jwksUri: string): Promise<CryptoKey[]> {
  // OIDC Core §10.1.1: an unknown kid may be a key that was rotated in a moment ago.
  const keys = (await fetchKeys(header, jwksUri)) ?? (await fetchKeys(header, jwksUri));
  if (keys) return keys;
  throw new AuthError(
    'invalid-token',
    `The ID token's signature cannot be checked: its key id (kid) is ${quote(header.kid)}, and ${jwksUri} has no such key.`,
  );
}

async function fetchKeys(header: JWSHeaderParameters, jwksUri: string): Promise<CryptoKey[] | undefined> {
  const { keys } = await fetchJson(jwksUri);
  try {
    if (!Array.isArray(keys)) throw new Error('it has no "keys" list');
    return [await createLocalJWKSet({ keys: keys.filter(isObject) })(header)];
  } catch (cause) {
    if (cause instanceof errors.JWKSNoMatchingKey) return undefined;
    if (cause instanceof errors.JWKSMultipleMatchingKeys) return candidatesOf(cause);
    throw new AuthError(
      'provider-unavailable',
      `The provider's key set at ${jwksUri} is unusable: ${messageOf(cause)}.`,
      { cause },
    );
  }
}

// A token without a kid could be from any of the keys.
async function candidatesOf(matches: errors.JWKSMultipleMatchingKeys): Promise<CryptoKey[]> {
  const keys = [];
  for await (const key of matches) keys.push(key);
  return keys;
}

async function isSignedBy(idToken: string, key: CryptoKey): Promise<boolean> {
  try {
    await compactVerify(idToken, key, { algorithms: [algorithm] });
    return true;
  } catch (cause) {
    if (cause instanceof errors.JWSSignatureVerificationFailed) return false;
    throw new AuthError('invalid-token', `The ID token's signature cannot be checked: ${messageOf(cause)}.`, {
      cause,
    });
  }
}
