// Removes expired rows and abandoned sandboxes. Requests trigger this, because a timer would keep a Node
// process alive and would not survive in a service worker.
import { dropExpired } from './rows.ts';
import { DEFAULT_SANDBOX, type Sandbox } from './sandbox.ts';

type Sandboxes = Map<string, Sandbox>;

export const ABANDONED_AFTER_MS = 3600_000;
const SWEEP_EVERY_MS = 60_000;

const sweptAt = new WeakMap<Sandboxes, number>();

/** `now` is the host's time, which fake timers may move either way. */
export function sweepIfDue(sandboxes: Sandboxes, now: number): void {
  if (Math.abs(now - (sweptAt.get(sandboxes) ?? Infinity)) < SWEEP_EVERY_MS) return;
  sweptAt.set(sandboxes, now);
  for (const [id, sandbox] of sandboxes) {
    if (id !== DEFAULT_SANDBOX && now - sandbox.usedAt > ABANDONED_AFTER_MS) sandboxes.delete(id);
    else sweepTables(sandbox, now);
  }
}

function sweepTables(sandbox: Sandbox, now: number): void {
  const { tables, clockOffsetMs } = sandbox;
  // A test that moves its clock ahead and back finds the same rows, whether or not a sweep came between.
  const earlier = now + Math.min(clockOffsetMs, 0);
  for (const [name, rows] of tables) {
    dropExpired(sandbox, rows, earlier);
    if (rows.size === 0) tables.delete(name);
  }
}
