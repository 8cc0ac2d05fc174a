// The events that webhooks and SCIM have yet to see. `dispatch` hands them over at the end of each request.
import { defineTable, type PartyView, sharedView } from '../sandbox/table.ts';
import type { DirectoryChange, TenantEvent } from './event.ts';

export interface OutboxEntry {
  /** The tenant's key. */
  tenant: string;
  event: TenantEvent;
  /** The change to the directory that the event records, if it is one. */
  change?: DirectoryChange;
}

const outbox = defineTable<OutboxEntry>('outbox');
const keyOf = ({ tenant, event }: OutboxEntry): string => `${tenant} ${event.id}`;

export function postToOutbox(view: PartyView, entry: OutboxEntry): void {
  outbox.put(sharedView(view), keyOf(entry), entry);
}

export function hasOutgoing(view: PartyView): boolean {
  return outbox.size(sharedView(view)) > 0;
}

/** The keys of the tenants that have something in the outbox. */
export function outgoingTenants(view: PartyView): string[] {
  return [...new Set(outbox.values(sharedView(view)).map(({ tenant }) => tenant))];
}

/** Empties the outbox, and gives its entries in order. */
export function takeOutbox(view: PartyView): OutboxEntry[] {
  const entries = outbox.values(sharedView(view));
  for (const entry of entries) outbox.take(sharedView(view), keyOf(entry));
  return entries;
}
