// A credential has one pair of tokens at a time.
import { withMark } from '../core/sandbox/sandbox-mark.ts';
import { defineTable, type PartyView } from '../core/sandbox/table.ts';
import { randomHex } from '../formats/random.ts';

export const ACCESS_SECONDS = 36_000;
const REFRESH_SECONDS = 45 * 24 * 3600;

export interface TokenPair {
  clientId: string;
  accessToken: string;
  refreshToken: string;
  createdAt: number;
}

/** The key is the access token. A pair is kept after its access token expires, because it can still be refreshed. */
const pairs = defineTable<TokenPair>('api-tokens', REFRESH_SECONDS);
const accessTokensByClient = defineTable<string>('api-client-tokens', ACCESS_SECONDS);

export function findPair(view: PartyView, accessToken: string | undefined): TokenPair | undefined {
  return pairs.get(view, accessToken);
}

export function isLive(view: PartyView, pair: TokenPair): boolean {
  return view.now < pair.createdAt + ACCESS_SECONDS * 1000;
}

/** Asking again gives the same pair, until it expires or is revoked. */
export function currentPair(view: PartyView, clientId: string): TokenPair {
  return findPair(view, accessTokensByClient.get(view, clientId)) ?? issuePair(view, clientId);
}

/** Makes the access token expire now. The pair can still be refreshed, and asking again gives a new one. */
export function expirePair(view: PartyView, pair: TokenPair): void {
  pair.createdAt = view.now - ACCESS_SECONDS * 1000;
  accessTokensByClient.take(view, pair.clientId);
}

export function revokePair(view: PartyView, pair: TokenPair): void {
  pairs.take(view, pair.accessToken);
}

export function issuePair(view: PartyView, clientId: string): TokenPair {
  const makeToken = (): string => withMark(view, randomHex(64));
  const pair = { clientId, accessToken: makeToken(), refreshToken: makeToken(), createdAt: view.now };
  pairs.put(view, pair.accessToken, pair);
  accessTokensByClient.put(view, clientId, pair.accessToken);
  return pair;
}
