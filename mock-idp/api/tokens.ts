// A credential has one pair of tokens at a time.
import { randomHex } from '../formats/random.ts';
import { withMark } from '../core/sandbox/sandbox-mark.ts';
import { defineTable, type Scope } from '../core/sandbox/table.ts';

export const ACCESS_SECONDS = 36_000;
const REFRESH_SECONDS = 45 * 24 * 3600;

export interface TokenPair {
  clientId: string;
  accessToken: string;
  refreshToken: string;
  createdAt: number;
}

/** By access token. A pair outlives its access token, since it can still be refreshed. */
const pairs = defineTable<TokenPair>('api-tokens', REFRESH_SECONDS);
const accessTokensByClient = defineTable<string>('api-client-tokens', ACCESS_SECONDS);

export function findPair(scope: Scope, accessToken: string | undefined): TokenPair | undefined {
  return pairs.get(scope, accessToken);
}

export function isLive(scope: Scope, pair: TokenPair): boolean {
  return scope.now < pair.createdAt + ACCESS_SECONDS * 1000;
}

/** Asking again gives the same pair, until it expires or is revoked. */
export function currentPair(scope: Scope, clientId: string): TokenPair {
  return findPair(scope, accessTokensByClient.get(scope, clientId)) ?? issuePair(scope, clientId);
}

export function revokePair(scope: Scope, pair: TokenPair): void {
  pairs.take(scope, pair.accessToken);
}

export function issuePair(scope: Scope, clientId: string): TokenPair {
  const makeToken = (): string => withMark(scope, randomHex(64));
  const pair = { clientId, accessToken: makeToken(), refreshToken: makeToken(), createdAt: scope.now };
  pairs.put(scope, pair.accessToken, pair);
  accessTokensByClient.put(scope, clientId, pair.accessToken);
  return pair;
}
