// The engine is JavaScript, since a worker thread on Node 20 loads it from source with no compiler.
/** @import { HookEnding, HookEvent, HookJob } from './types.ts' */
import { installGuest } from './install-guest.js';
import { boundedLog, failure, neverAnswers, outOfMemory, timedOut } from './limits.js';
import { createMachine } from './machine.js';

/**
 * Runs a hook in a fresh QuickJS. It rejects only if the engine cannot start.
 * @param {HookJob} job
 * @param {(event: HookEvent) => void} tell
 * @returns {Promise<HookEnding>}
 */
export async function execute(job, tell) {
  const { vm, isOutOfMemory, stopWhen } = await createMachine();
  /** @type {HookEnding | undefined} */
  let ending;
  let deadline = Infinity;

  /** The first recorded ending is final. An exceeded limit is reported in place of any error that it causes. */
  const ended = () => {
    if (isOutOfMemory()) ending ??= outOfMemory();
    if (performance.now() >= deadline) ending ??= timedOut(job.timeoutMs);
    return ending;
  };
  /** @type {(proposed: HookEnding) => HookEnding} */
  const end = (proposed) => (ending = ended() ?? proposed);

  const step = installGuest(vm, job, { end, log: boundedLog((log) => tell({ kind: 'log', log })) });
  stopWhen(() => ended() !== undefined);
  tell({ kind: 'started' });
  deadline = performance.now() + job.timeoutMs;

  try {
    for (;;) {
      const wait = step();
      while (!ended() && vm.runtime.hasPendingJob()) vm.runtime.executePendingJobs(100).unwrap();
      if (ending) return ending;
      if (wait < 0) return end(neverAnswers());
      if (wait > 0) await sleep(Math.min(wait, deadline - performance.now()));
    }
  } catch (error) {
    return end(failure(`The hook crashed with ${error}`));
  }
}

/** @type {(ms: number) => Promise<void>} */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, Math.max(ms, 0)));
