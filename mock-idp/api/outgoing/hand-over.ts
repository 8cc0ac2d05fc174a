// Passes the outbox's events to whatever follows them, and loads a follower only for a tenant that has it.
import { hasOutgoing, type OutboxEntry, outgoingTenants, takeOutbox } from '../../core/events/outbox.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { once } from '../../core/once.ts';
import { messageOf } from '../../formats/refusal.ts';
import { loadScim, usesScim } from '../scim/load.ts';
import type { Follower } from './follower.ts';
import { hasMutedWebhooks } from './muted-webhooks.ts';
import { senderFor } from './sender.ts';

interface LazyFollower {
  isUsed(context: TenantContext): boolean;
  load(): Promise<Follower>;
}

const scim: LazyFollower = { isUsed: usesScim, load: async () => (await loadScim()).follower };
const webhooks: LazyFollower = {
  isUsed: (context) => context.tenant.webhooks.length > 0 && !hasMutedWebhooks(context),
  load: once(async () => (await import('../webhooks/follower.ts')).webhookFollower),
};

const followers: LazyFollower[] = [scim, webhooks];

export function followersOf(context: TenantContext): Promise<Follower[]> {
  return Promise.all(followers.filter((each) => each.isUsed(context)).map((each) => each.load()));
}

/** Resolves once the calls are queued. They are sent afterwards, so that no server can hold up a request. */
export async function handOver(cause: Context): Promise<void> {
  const loaded = new Map<LazyFollower, Follower>();
  // Another request may add to the outbox during a wait, so the outbox is emptied only once nothing is left to load.
  for (;;) {
    const senders = outgoingTenants(cause).flatMap((key) => senderFor(cause, key) ?? []);
    const uses = senders.flatMap((sender) =>
      followers.filter((lazy) => lazy.isUsed(sender)).map((lazy) => ({ sender, lazy })),
    );
    const missing = uses.find(({ lazy }) => !loaded.has(lazy))?.lazy;
    if (missing) {
      loaded.set(missing, await missing.load());
      continue;
    }
    const entries = takeOutbox(cause);
    for (const { sender, lazy } of uses) {
      const own = entries.filter(({ tenant }) => tenant === sender.tenant.key);
      const work = follow(loaded.get(lazy), sender, own);
      cause.runtime.waitUntil(work.catch((error: unknown) => cause.runtime.log(messageOf(error))));
    }
    return;
  }
}

async function follow(
  follower: Follower | undefined,
  sender: TenantContext,
  entries: OutboxEntry[],
): Promise<void> {
  follower?.queue(sender, entries);
  await follower?.send(sender, false);
  // A SCIM call records events of its own, and no request may come by to hand those over.
  if (hasOutgoing(sender)) await handOver(sender);
}
