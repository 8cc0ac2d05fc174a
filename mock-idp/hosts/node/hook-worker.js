// A worker thread's entry. It is JavaScript, since Node 20 loads it from source with no compiler.
/** @import { HookJob } from '../../core/hook-runner.ts' */
/** @import { WorkerMessage } from './hook-thread.ts' */
import { parentPort } from 'node:worker_threads';
import { execute } from '../../sign-in/hooks/engine/execute.js';

/** @type {(message: WorkerMessage) => void} */
const tell = (message) => parentPort?.postMessage(message);

// A rejection ends the thread, and reaches the host as the worker's error.
parentPort?.on('message', async (/** @type {HookJob} */ job) => {
  tell({ kind: 'ended', ending: await execute(job, tell) });
});
