import { Worker } from 'node:worker_threads';
import { engineFailure, timedOut } from '../../sign-in/hooks/engine/limits.js';
import type {
  HookEnding,
  HookEvent,
  HookJob,
  HookLog,
  HookOutcome,
} from '../../sign-in/hooks/engine/types.ts';
import { packageFile } from './package-files.ts';

export type WorkerMessage = HookEvent | { kind: 'ended'; ending: HookEnding };

/** How long past its timeout a hook has to stop by itself, before its thread is terminated. */
const GRACE_MS = 250;
const START_MS = 30_000;

function workerFile(): string {
  const fromSource = new URL(import.meta.url).pathname.endsWith('.ts');
  return packageFile(fromSource ? 'mock-idp/hosts/node/hook-worker.js' : 'dist/node/hook-worker.js');
}

/** A worker thread that runs one hook at a time. Only a run's own timer keeps the process alive. */
export class HookThread {
  // The host's flags and NODE_OPTIONS may name loaders that a worker cannot use.
  readonly #worker = new Worker(workerFile(), { execArgv: [], env: {} });
  #onMessage: ((message: WorkerMessage) => void) | undefined;
  #alive = true;

  constructor() {
    this.#worker
      .on('message', (message: WorkerMessage) => this.#onMessage?.(message))
      .on('messageerror', (error) => this.stop(engineFailure(error.message)))
      .on('error', (error) => this.stop(engineFailure(error.message)))
      .on('exit', () => this.stop())
      .unref();
  }

  get alive(): boolean {
    return this.#alive;
  }

  run(job: HookJob): Promise<HookOutcome> {
    return new Promise((resolve) => {
      this.#worker.postMessage(job);
      const logs: HookLog[] = [];
      let cancel = this.#stopAfter(START_MS, engineFailure(`it did not start within ${START_MS / 1000} s.`));
      this.#onMessage = (message) => {
        if (message.kind === 'log') return void logs.push(message.log);
        cancel();
        if (message.kind === 'started') {
          cancel = this.#stopAfter(job.timeoutMs + GRACE_MS, timedOut(job.timeoutMs));
        } else {
          this.#onMessage = undefined;
          resolve({ ...message.ending, logs });
        }
      };
    });
  }

  stop(ending: HookEnding = engineFailure('its thread ended.')): void {
    this.#alive = false;
    this.#onMessage?.({ kind: 'ended', ending });
    void this.#worker.terminate();
  }

  /** Waits one more turn of the event loop, so that a busy host still reads an answer that arrived in time. */
  #stopAfter(ms: number, ending: HookEnding): () => void {
    let lastTurn: NodeJS.Immediate | undefined;
    const timer = setTimeout(() => (lastTurn = setImmediate(() => this.stop(ending))), ms);
    return () => {
      clearTimeout(timer);
      clearImmediate(lastTurn);
    };
  }
}
