import { messageOf } from '../../formats/refusal.ts';
import { engineFailure } from '../../sign-in/hooks/engine/limits.js';
import type { HookRunner } from '../../sign-in/hooks/engine/types.ts';
import { HookThread } from './hook-thread.ts';

const IDLE_MS = 30_000;

/**
 * Runs each hook on a thread that can be terminated. Threads start when needed and end when idle, so there is
 * nothing to close. Beyond `size` runs at once, a run waits for its turn, and its timeout starts then.
 */
export function createHookPool(size = 16): HookRunner {
  const idle: { thread: HookThread; expiry: NodeJS.Timeout }[] = [];
  const waiting: (() => void)[] = [];
  let running = 0;

  function takeThread(): HookThread {
    const last = idle.pop();
    if (!last) return new HookThread();
    clearTimeout(last.expiry);
    return last.thread.alive ? last.thread : takeThread();
  }

  function keep(thread: HookThread): void {
    // Threads are taken from the end, so the first has been idle longest.
    idle.push({ thread, expiry: setTimeout(() => idle.shift()?.thread.stop(), IDLE_MS).unref() });
  }

  return async (job) => {
    if (running < size) running += 1;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    let thread: HookThread | undefined;
    try {
      thread = takeThread();
      return await thread.run(job);
    } catch (error) {
      return { ...engineFailure(messageOf(error)), logs: [] };
    } finally {
      if (thread?.alive) keep(thread);
      const next = waiting.shift();
      if (next) next();
      else running -= 1;
    }
  };
}
