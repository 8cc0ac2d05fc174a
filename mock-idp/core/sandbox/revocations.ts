// Tokens are signed or sealed rather than stored, so the mock remembers only the revoked ones.
import { defineTable, type PartyView } from './table.ts';

const REMEMBERED_SECONDS = 10 * 365 * 24 * 3600;

const revoked = defineTable<true>('revocations', REMEMBERED_SECONDS);

/** Revokes a token, a grant or all the tokens of a session, by its id. */
export function revoke(view: PartyView, id: string): void {
  revoked.put(view, id, true);
}

export function isRevoked(view: PartyView, ...ids: (string | undefined)[]): boolean {
  return ids.some((id) => revoked.get(view, id));
}
