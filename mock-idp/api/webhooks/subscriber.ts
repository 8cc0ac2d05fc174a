// Gathers each webhook's events into batches, and sends one batch at a time so that the events keep their order.
import type { Webhook } from '../../config/webhook-schema.ts';
import { startTimer } from '../../core/events/sandbox-timers.ts';
import type { TenantContext } from '../../core/http/context.ts';
import type { Sandbox } from '../../core/sandbox/sandbox.ts';
import { quote } from '../../formats/refusal.ts';
import type { Subscriber } from '../outgoing/subscriber.ts';
import { currentTenant } from '../outgoing/current-tenant.ts';
import { type Broadcast, postBatch } from './post-batch.ts';

const BATCH_SIZE = 10;
const BATCH_MS = 10_000;
export const MAX_QUEUED = 5000;

interface Queue {
  /** Names the webhook, in whatever config the tenant has by then. */
  key: string;
  events: Broadcast[];
  /** The events up to this id have waited long enough. */
  dueUpTo: number;
  /** The events up to this id are sent even after a failure, because a flush waits for them. */
  flushUpTo: number;
  /** After a failure the next batch waits for the timer, so that a dead receiver cannot keep the process busy. */
  isPaused: boolean;
  hasOverflowed: boolean;
  cancelTimer?: () => void;
  sending?: Promise<void>;
}

// The queues are stored outside the sandbox. Otherwise every copy of the sandbox would send their events again.
const queuesBySandbox = new WeakMap<Sandbox, Map<string, Queue>>();

export const webhookSubscriber: Subscriber = {
  queue(context, entries) {
    const events = entries.flatMap(({ event }) => (event ? [{ ...event, uuid: crypto.randomUUID() }] : []));
    for (const [queue, { url }] of queuesOf(context)) {
      queue.events = queue.events.concat(events);
      if (queue.events.length <= MAX_QUEUED) continue;
      queue.events = queue.events.slice(-MAX_QUEUED);
      if (!queue.hasOverflowed)
        context.runtime.log(
          `Over ${MAX_QUEUED} events wait for the webhook ${quote(url.split('?')[0])}, so the oldest are dropped.`,
        );
      queue.hasOverflowed = true;
    }
  },
  async send(context, flush) {
    const sending = queuesOf(context).flatMap(([queue]) => {
      if (flush) queue.flushUpTo = queue.events.at(-1)?.id ?? 0;
      const isUnderWay = queue.sending !== undefined;
      advance(context, queue);
      // Only the request that starts the sending waits for it, so that a slow receiver delays no other request.
      return (flush || !isUnderWay) && queue.sending ? [queue.sending] : [];
    });
    await Promise.all(sending);
  },
};

function webhooksOf({ tenant }: TenantContext): Map<string, Webhook> {
  return new Map(
    tenant.webhooks.map((webhook, index, all) => {
      const earlierAtUrl = all.slice(0, index).filter(({ url }) => url === webhook.url).length;
      return [`${tenant.key} ${earlierAtUrl} ${webhook.url}`, webhook];
    }),
  );
}

function queuesOf(context: TenantContext): [Queue, Webhook][] {
  const queues = queuesBySandbox.get(context.sandbox) ?? new Map<string, Queue>();
  queuesBySandbox.set(context.sandbox, queues);
  return [...webhooksOf(context)].map(([key, webhook]) => {
    const queue = queues.get(key) ?? {
      key,
      events: [],
      dueUpTo: 0,
      flushUpTo: 0,
      isPaused: false,
      hasOverflowed: false,
    };
    queues.set(key, queue);
    return [queue, webhook];
  });
}

function isDue({ events, dueUpTo, flushUpTo, isPaused }: Queue): boolean {
  const oldest = events[0]?.id ?? Infinity;
  return oldest <= flushUpTo || (!isPaused && (oldest <= dueUpTo || events.length >= BATCH_SIZE));
}

/** Starts to send if a batch is due, and keeps a timer running for as long as events wait. */
function advance(trigger: TenantContext, queue: Queue): void {
  if (!queue.sending && isDue(queue)) queue.sending = sendWhileDue(trigger, queue);
  if (queue.events.length === 0) {
    queue.cancelTimer?.();
    Object.assign(queue, { cancelTimer: undefined, isPaused: false, hasOverflowed: false });
    return;
  }
  queue.cancelTimer ??= startTimer(trigger.runtime, trigger.sandbox, BATCH_MS, () => {
    Object.assign(queue, { cancelTimer: undefined, isPaused: false, dueUpTo: queue.events.at(-1)?.id ?? 0 });
    advance(trigger, queue);
    if (queue.sending) trigger.runtime.waitUntil(queue.sending);
  });
}

async function sendWhileDue(trigger: TenantContext, queue: Queue): Promise<void> {
  do queue.isPaused = !(await sendBatch(trigger, queue));
  while (isDue(queue));
  queue.sending = undefined;
  if (!currentTenant(trigger, trigger.tenant.key)) queue.events = [];
  advance(trigger, queue);
}

async function sendBatch(trigger: TenantContext, queue: Queue): Promise<boolean> {
  const context = currentTenant(trigger, trigger.tenant.key);
  const webhook = context && webhooksOf(context).get(queue.key);
  if (webhook && !trigger.runtime.closing.isClosed)
    return postBatch(context, webhook, queue.events.splice(0, BATCH_SIZE));
  // The sandbox was reset, the mock was closed, or the webhook left the config.
  queue.events = [];
  return true;
}
