// A sandbox whose sign-ins were saved for later tests is kept, with a snapshot that those tests start from.
import { randomHex } from '../../formats/random.ts';
import { clearOutbox } from '../events/outbox.ts';
import { checkLastingRoom } from './allowance.ts';
import { checkRoom } from './capacity.ts';
import { createSandbox, type Sandbox } from './sandbox.ts';

type Sandboxes = Map<string, Sandbox>;

const MAX_SANDBOXES = 1000;
/** No test deletes a kept sandbox, so the least recently used one is deleted to make room. */
export const MAX_KEPT = 100;

/** A copy has the secret and the epoch of its `source`, so the source's tokens work in it. Its trace is empty. */
export function addSandbox(sandboxes: Sandboxes, now: number, source?: Sandbox): Sandbox {
  checkRoom(sandboxes.size - 1, MAX_SANDBOXES, 'sandboxes', 'Delete each sandbox when its test ends.');
  const added = createSandbox(randomHex(16), now);
  if (source) {
    markUsed(sandboxes, source, now);
    const { epoch, secret, clockOffsetMs, tables, bytes, forgotten } =
      snapshotOf(sandboxes, source) ?? source;
    checkLastingRoom(sandboxes, added, bytes.lasting);
    Object.assign(added, structuredClone({ epoch, secret, clockOffsetMs, tables, bytes, forgotten }));
    // The source sends what its outbox holds, so the copy would send it a second time.
    clearOutbox(added);
  }
  sandboxes.set(added.id, added);
  return added;
}

export function keepSandbox(sandboxes: Sandboxes, sandbox: Sandbox, now: number): void {
  const others = [...sandboxes.values()].filter((each) => each.snapshot && each !== sandbox);
  for (const unused of others.sort((one, other) => other.usedAt - one.usedAt).slice(MAX_KEPT - 1))
    removeSandbox(sandboxes, unused);
  const { id } = addSandbox(sandboxes, now, { ...sandbox, snapshot: undefined });
  if (sandbox.snapshot) sandboxes.delete(sandbox.snapshot);
  sandbox.snapshot = id;
}

export function removeSandbox(sandboxes: Sandboxes, { id, snapshot }: Sandbox): void {
  sandboxes.delete(id);
  if (snapshot) sandboxes.delete(snapshot);
}

/** Puts off the time at which the sandbox and its snapshot count as abandoned. */
export function markUsed(sandboxes: Sandboxes, sandbox: Sandbox, now: number): void {
  sandbox.usedAt = now;
  const snapshot = snapshotOf(sandboxes, sandbox);
  if (snapshot) snapshot.usedAt = now;
}

function snapshotOf(sandboxes: Sandboxes, { snapshot }: Sandbox): Sandbox | undefined {
  return snapshot ? sandboxes.get(snapshot) : undefined;
}
