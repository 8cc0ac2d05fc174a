import type { OutboxEntry } from '../../core/events/outbox.ts';
import type { TenantContext } from '../../core/http/context.ts';

/** Something that sends calls because of events: the webhooks, or SCIM. */
export interface Subscriber {
  /** Queues the calls that the events ask for. It sends nothing. */
  queue(context: TenantContext, entries: OutboxEntry[]): void;
  /** Sends what is due, and resolves when that has been tried. With `flush`, everything that is queued is due. */
  send(context: TenantContext, flush: boolean): Promise<void>;
}
