// Passes the outbox's events to whatever follows them, and loads a follower only for a tenant that has it.
import { takeOutbox } from '../../core/events/outbox.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { messageOf } from '../../formats/refusal.ts';
import { loadScim, usesScim } from '../scim/load.ts';
import type { Follower } from './follower.ts';
import { senderFor } from './sender.ts';

interface LazyFollower {
  isUsed(context: TenantContext): boolean;
  load(): Promise<Follower>;
}

const followers: LazyFollower[] = [{ isUsed: usesScim, load: async () => (await loadScim()).follower }];

export function followersOf(context: TenantContext): Promise<Follower[]> {
  return Promise.all(followers.filter((each) => each.isUsed(context)).map((each) => each.load()));
}

/** Resolves once the calls are queued. They are sent afterwards, so that no server can hold up a request. */
export async function handOver(cause: Context): Promise<void> {
  const { runtime } = cause;
  const senders = [...runtime.world.tenants.keys()].flatMap((key) => senderFor(cause, key) ?? []);
  // The outbox is emptied after the last wait, so that two requests cannot change the order of its events.
  const loaded = await Promise.all(
    senders.map(async (sender) => ({ sender, all: await followersOf(sender) })),
  );
  const entries = takeOutbox(cause);
  for (const { sender, all } of loaded) {
    const own = entries.filter(({ tenant }) => tenant === sender.tenant.key);
    for (const follower of own.length > 0 ? all : []) {
      follower.queue(sender, own);
      runtime.waitUntil(
        follower.send(sender, false).catch((error: unknown) => runtime.log(messageOf(error))),
      );
    }
  }
}
