import type { TenantView } from '../directory/tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';
import type { DirectoryChange, EventFacts, TenantEvent } from './event.ts';
import { postToOutbox } from './outbox.ts';

/** A tenant keeps this many events in each sandbox. A new event then takes the row of the oldest. */
export const MAX_EVENTS = 5000;

const events = defineTable<TenantEvent>('events', 10 * 365 * 24 * 3600);
const lastIds = defineTable<number>('event-ids');
const ROW = 'last';

/**
 * Records an event, from which webhooks and SCIM calls follow.
 * @example recordEvent(context, { type: 'signedIn', user: namedUser(user) });
 */
export function recordEvent(view: TenantView, facts: EventFacts, change?: DirectoryChange): void {
  // The view has no allowance, so that a full sandbox cannot refuse the event of a change that it has accepted.
  const log = { sandbox: view.sandbox, party: view.party, now: view.now };
  const id = (lastIds.get(log, ROW) ?? 0) + 1;
  const event = { ...facts, id, at: view.now, actor: view.actor };
  lastIds.put(log, ROW, id);
  events.put(log, String(id % MAX_EVENTS), event);
  if (change || view.tenant.webhooks.length > 0)
    postToOutbox(log, { tenant: view.tenant.key, event, change });
}

/** Lists the tenant's events, oldest first. */
export function listEvents(view: TenantView): TenantEvent[] {
  return events.values(view);
}
