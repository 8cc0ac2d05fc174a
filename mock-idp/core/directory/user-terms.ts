// Each session and token names its user's current term. Ending the term, as a suspension does, ends them all.
import type { User } from '../../config/schema.ts';
import { hashOf } from '../../formats/oidc-hashes.ts';
import { randomText } from '../../formats/random.ts';
import { defineTable } from '../sandbox/table.ts';
import type { TenantView } from './tenant-view.ts';

const TERM_LENGTH = 8;

/** A user of the config has no row until their first term ends. */
const terms = defineTable<string>('user-terms');
/** The term of a user who was added to the sandbox and then to the config. */
const keptTerms = defineTable<string>('kept-user-terms');
/** Remembering each configured user's first term pays, since a round of OIDC asks for it three times. */
const firstTerms = new WeakMap<User, string>();

/** The term also depends on whom the config gives this id, so another config cannot hand it to someone else. */
export function termOf(view: TenantView, userId: number): string {
  const kept = keptTerms.get(view, String(userId));
  if (kept) return kept;
  const configured = view.tenant.configured.users.byId.get(userId);
  const row = terms.get(view, String(userId));
  if (row !== undefined || !configured) return hashTerm(row, configured);
  const first = firstTerms.get(configured) ?? hashTerm(row, configured);
  firstTerms.set(configured, first);
  return first;
}

function hashTerm(row: string | undefined, configured: User | undefined): string {
  return hashOf(`${row} ${configured?.username}`).slice(0, TERM_LENGTH);
}

/** What an earlier release saved names no term, and belongs to the first. */
export function isCurrentTerm(view: TenantView, userId: number, term: string | undefined): boolean {
  return term === undefined ? !terms.get(view, String(userId)) : term === termOf(view, userId);
}

/** Ends every session, token, code and pending sign-in that the user holds, for good. */
export function startNewTerm(view: TenantView, userId: number): void {
  keptTerms.take(view, String(userId));
  terms.put(view, String(userId), randomText(TERM_LENGTH));
}

export function keepTerm(view: TenantView, userId: number, term: string): void {
  keptTerms.put(view, String(userId), term);
}

export function forgetTerm(view: TenantView, userId: number): void {
  keptTerms.take(view, String(userId));
  terms.take(view, String(userId));
}
