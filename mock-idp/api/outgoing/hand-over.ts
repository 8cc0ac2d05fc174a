// Passes the outbox's events to their subscribers. Each subscriber is loaded only for a tenant that uses it.
import { hasOutgoing, type OutboxEntry, outgoingTenants, takeOutbox } from '../../core/events/outbox.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { once } from '../../core/once.ts';
import { messageOf } from '../../formats/refusal.ts';
import { loadScim, usesScim } from '../scim/load.ts';
import type { Subscriber } from './subscriber.ts';
import { hasMutedWebhooks } from './muted-webhooks.ts';
import { currentTenant } from './current-tenant.ts';

const loadWebhooks = once(() => import('../webhooks/subscriber.ts'));

interface LazySubscriber {
  isUsed(context: TenantContext): boolean;
  load(): Promise<Subscriber>;
}

const scim: LazySubscriber = { isUsed: usesScim, load: async () => (await loadScim()).subscriber };
const webhooks: LazySubscriber = {
  isUsed: (context) => context.tenant.webhooks.length > 0 && !hasMutedWebhooks(context),
  load: async () => (await loadWebhooks()).webhookSubscriber,
};

const subscribers: LazySubscriber[] = [scim, webhooks];

export function subscribersOf(context: TenantContext): Promise<Subscriber[]> {
  return Promise.all(subscribers.filter((each) => each.isUsed(context)).map((each) => each.load()));
}

/** Resolves once the calls are queued. They are sent afterwards, so that no server can hold up a request. */
export async function handOver(trigger: Context): Promise<void> {
  const loaded = new Map<LazySubscriber, Subscriber>();
  // Another request may add to the outbox during a wait, so the outbox is emptied only once nothing is left to load.
  for (;;) {
    const tenants = outgoingTenants(trigger).flatMap((key) => currentTenant(trigger, key) ?? []);
    const uses = tenants.flatMap((context) =>
      subscribers.filter((lazy) => lazy.isUsed(context)).map((lazy) => ({ context, lazy })),
    );
    const missing = uses.find(({ lazy }) => !loaded.has(lazy))?.lazy;
    if (missing) {
      loaded.set(missing, await missing.load());
      continue;
    }
    const entries = takeOutbox(trigger);
    for (const { context, lazy } of uses) {
      const own = entries.filter(({ tenant }) => tenant === context.tenant.key);
      const work = deliver(loaded.get(lazy), context, own);
      trigger.runtime.waitUntil(work.catch((error: unknown) => trigger.runtime.log(messageOf(error))));
    }
    return;
  }
}

async function deliver(
  subscriber: Subscriber | undefined,
  context: TenantContext,
  entries: OutboxEntry[],
): Promise<void> {
  subscriber?.queue(context, entries);
  await subscriber?.send(context, false);
  // A SCIM call records events of its own, and no request may come by to hand those over.
  if (hasOutgoing(context)) await handOver(context);
}
