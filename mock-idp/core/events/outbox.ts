// The events that webhooks and SCIM have yet to see. `dispatch` hands them over at the end of each request.
import type { Sandbox } from '../sandbox/sandbox.ts';
import { defineTable, type PartyView, sharedView } from '../sandbox/table.ts';
import type { DirectoryChange, TenantEvent } from './event.ts';

export interface OutboxEntry {
  /** The tenant's key. */
  tenant: string;
  /** Absent for a change that only follows from another, as when a user holds a role that is renamed. */
  event?: TenantEvent;
  /** The change to the directory that the event records, if it is one. */
  change?: DirectoryChange;
}

const outbox = defineTable<OutboxEntry>('outbox');

export function postToOutbox(view: PartyView, entry: OutboxEntry): void {
  // The row needs no allowance, since it goes at the end of the request.
  const shared = { ...sharedView(view), allowance: undefined };
  outbox.put(shared, String(outbox.size(shared)), entry);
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
  clearOutbox(view.sandbox);
  return entries;
}

export function clearOutbox(sandbox: Sandbox): void {
  outbox.clearEverywhere(sandbox);
}
