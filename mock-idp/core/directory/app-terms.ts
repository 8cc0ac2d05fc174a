// When a reload gives an app's id to another app, what was issued under that id must not work for the new app.
// Every grant carries the tenant's count of revocations, so that count tells which grants came before.
import { randomText } from '../../formats/random.ts';
import { revocations, revoke } from '../sandbox/revocations.ts';
import { defineTable, type PartyView } from '../sandbox/table.ts';

const firstCounts = defineTable<number>('app-terms');

/** Ends every token and code of the app, for good. */
export function startNewAppTerm(view: PartyView, appId: number): void {
  revoke(view, randomText(12));
  firstCounts.put(view, String(appId), revocations.count(view));
}

export function isCurrentAppTerm(view: PartyView, appId: number, revocationCount = 0): boolean {
  return revocationCount >= (firstCounts.get(view, String(appId)) ?? 0);
}
