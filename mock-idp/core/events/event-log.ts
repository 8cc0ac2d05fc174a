// The log is kept as pages of JSON text. The static site saves a whole sandbox after each request, and a hundred texts
// are much quicker to copy than thousands of objects. The pages count as expiring rows, so they never cause a refusal.
import type { TenantView } from '../directory/tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';
import type { DirectoryChange, EventFacts, TenantEvent } from './event.ts';
import { postToOutbox } from './outbox.ts';

/** A tenant keeps this many events in each sandbox. */
export const MAX_EVENTS = 5000;
const PAGE_SIZE = 50;
const MAX_TEXT = 500;

const pages = defineTable<string>('event-pages', 100 * 365 * 24 * 3600);
const lastIds = defineTable<number>('event-ids');
const ROW = 'last';

const pageOf = (id: number): string => String(Math.floor(id / PAGE_SIZE));

/**
 * Records an event, from which webhooks and SCIM calls follow.
 * @example recordEvent(context, { type: 'signedIn', user: namedUser(user) });
 */
export function recordEvent(view: TenantView, facts: EventFacts, change?: DirectoryChange): void {
  // The view has no allowance, so that a full sandbox cannot refuse the event of a change that it has accepted.
  const log = { sandbox: view.sandbox, party: view.party, now: view.now };
  const id = (lastIds.get(log, ROW) ?? 0) + 1;
  const line = writeEvent({ id, at: view.now, actor: view.actor, ...facts });
  const page = pages.get(log, pageOf(id));
  lastIds.put(log, ROW, id);
  pages.put(log, pageOf(id), page ? `${page}\n${line}` : line);
  if (!page) pages.take(log, pageOf(id - MAX_EVENTS - PAGE_SIZE));
  if (change || view.tenant.webhooks.length > 0)
    postToOutbox(log, { tenant: view.tenant.key, event: readEvent(line), change });
}

/** Lists the tenant's events, oldest first. */
export function listEvents(view: TenantView): TenantEvent[] {
  return pages
    .values(view)
    .flatMap((page) => page.split('\n'))
    .slice(-MAX_EVENTS)
    .map(readEvent);
}

/** Names and error texts come from requests and from other servers, so a long one is cut. */
function writeEvent(event: TenantEvent): string {
  const line = JSON.stringify(event);
  if (line.length <= MAX_TEXT) return line;
  return JSON.stringify(event, (_key, value: unknown) =>
    typeof value === 'string' && value.length > MAX_TEXT ? `${value.slice(0, MAX_TEXT - 1)}…` : value,
  );
}

function readEvent(line: string): TenantEvent {
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- only `writeEvent` writes these lines
  return JSON.parse(line) as TenantEvent;
}
