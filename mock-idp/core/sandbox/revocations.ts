// Tokens are signed or sealed rather than stored, so the mock remembers only those that have ended.
import { defineTable, type PartyView } from './table.ts';

/** No clock move reaches this far. The rows have a lifetime only so that a full table may drop the oldest. */
const REMEMBERED_SECONDS = 100 * 365 * 24 * 3600;

/**
 * A list of ended tokens that knows what it has had to forget. A token carries the list's `count` from when it
 * was issued. A count is used in place of a time, because a test may move the clock either way.
 */
export interface DenyList<T> {
  get(view: PartyView, id: string | undefined): T | undefined;
  /** An id that is listed already keeps its value and its place. */
  add(view: PartyView, id: string, value: T): void;
  /** How many ids were ever added. */
  count(view: PartyView): number;
  /** Tells whether an id that was added after `count` has been pushed out. */
  hasForgottenSince(view: PartyView, count: number | undefined): boolean;
}

export function defineDenyList<T>(name: string): DenyList<T> {
  const rows = defineTable<T>(name, REMEMBERED_SECONDS);
  const counts = defineTable<number>(`${name}-count`);
  const count = (view: PartyView): number => counts.get(view, 'all') ?? rows.size(view);
  return {
    get: rows.get,
    count,
    add(view, id, value) {
      // Many tests hold the same tokens of a kept sandbox, so none of them may spend or revoke one.
      if (view.sandbox.snapshot || rows.get(view, id) !== undefined) return;
      counts.put(view, 'all', count(view) + 1);
      rows.put(view, id, value);
    },
    hasForgottenSince: (view, since = 0) => count(view) - rows.size(view) > since,
  };
}

export const revocations = defineDenyList<true>('revocations');

/** Revokes a token, a grant or all the tokens of a session, by its id. */
export function revoke(view: PartyView, id: string): void {
  revocations.add(view, id, true);
}
