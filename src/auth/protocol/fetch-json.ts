import { AuthError } from '../auth-error.ts';
import { isObject, type JsonObject } from '../json.ts';

export const requestTimeoutSeconds = 10;

export function unreachable(url: string, cause: unknown): AuthError {
  return new AuthError(
    'provider-unavailable',
    `The provider could not be reached at ${url}. Check your connection, that the provider is running, and that it allows requests from this site (CORS).`,
    { cause },
  );
}

export async function fetchJson(url: string, headers?: HeadersInit): Promise<JsonObject> {
  const signal = AbortSignal.timeout(requestTimeoutSeconds * 1000);
  const response = await fetch(url, { headers, signal, cache: 'no-store' }).catch((error: unknown) => {
    throw unreachable(url, error);
  });
  const body: unknown = await response.json().catch(() => undefined);
  if (response.ok && isObject(body)) return body;
  const received = response.ok ? 'something else' : `HTTP ${response.status}`;
  throw new AuthError(
    'provider-unavailable',
    `The provider is unavailable at ${url}: a JSON object was expected, and it answered with ${received}. Try again later, or check the provider's address.`,
  );
}
