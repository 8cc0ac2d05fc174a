// A SCIM audit calls only the audited app, so its sandbox sends no webhooks.
import { defineTable, type PartyView, sharedView } from '../../core/sandbox/table.ts';

const muted = defineTable<true>('muted-webhooks');

export function muteWebhooks(view: PartyView): void {
  muted.put(sharedView(view), 'all', true);
}

export function hasMutedWebhooks(view: PartyView): boolean {
  return muted.size(sharedView(view)) > 0;
}
