import {
  compactVerify,
  createRemoteJWKSet,
  customFetch,
  decodeProtectedHeader,
  errors,
  type CryptoKey,
  type JWSHeaderParameters,
} from 'jose';
import { AuthError, messageOf } from '../auth-error.ts';
import { isObject, quote } from '../json.ts';
import { fetchJson } from './fetch-json.ts';

const algorithm = 'RS256';

/** Returns the verified header. */
export async function checkSignature(idToken: string, jwksUri: string): Promise<JWSHeaderParameters> {
  const header = readHeader(idToken);
  checkAlgorithm(header);
  for (const key of await findKeys(header, jwksUri)) {
    if (await isSignedBy(idToken, key)) return header;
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
  try {
    // OIDC Core §10.1.1: with no cooldown, jose fetches the keys once more when the kid is unknown.
    const keySet = createRemoteJWKSet(new URL(jwksUri), { cooldownDuration: 0, [customFetch]: fetchKeySet });
    return [await keySet(header)];
  } catch (cause) {
    if (cause instanceof AuthError) throw cause;
    if (cause instanceof errors.JWKSMultipleMatchingKeys) return candidatesOf(cause);
    if (cause instanceof errors.JWKSNoMatchingKey) {
      throw new AuthError(
        'invalid-token',
        `The ID token's signature cannot be checked: its key id (kid) is ${quote(header.kid)}, and ${jwksUri} has no such key.`,
      );
    }
    throw new AuthError(
      'provider-unavailable',
      `The provider's key set at ${jwksUri} is unusable: ${messageOf(cause)}.`,
      { cause },
    );
  }
}

// jose's own fetch would not say why the provider could not be reached.
async function fetchKeySet(url: string): Promise<Response> {
  const { keys } = await fetchJson(url);
  if (!Array.isArray(keys)) throw new Error('it has no "keys" list');
  return Response.json({ keys: keys.filter(isObject) });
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
