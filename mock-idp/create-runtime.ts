import type { Config } from './config/schema.ts';
import { faultSeams } from './control/faults/seams.ts';
import { createClosing } from './core/closing.ts';
import { buildWorld } from './core/directory/world.ts';
import { createKeyRing, type KeyStore } from './core/keys/keys.ts';
import type { Runtime } from './core/runtime.ts';
import { createSandbox, DEFAULT_SANDBOX } from './core/sandbox/sandbox.ts';
import { runHookInThread } from './sign-in/hooks/engine/in-thread.ts';

export interface RuntimeOptions extends Partial<
  Pick<
    Runtime,
    'publicUrl' | 'homeUrl' | 'hasLab' | 'now' | 'fetch' | 'waitUntil' | 'log' | 'readFile' | 'runHook'
  >
> {
  /** Keeps the keys between runs. Without a store, they are lost when the mock stops. */
  keyStore?: KeyStore;
}

export function createRuntime(config: Config, options: RuntimeOptions = {}): Runtime {
  return {
    world: buildWorld(config),
    keys: createKeyRing(options.keyStore),
    sandboxes: new Map([[DEFAULT_SANDBOX, createSandbox(DEFAULT_SANDBOX)]]),
    publicUrl: options.publicUrl?.replace(/\/+$/, ''),
    homeUrl: options.homeUrl ?? 'http://localhost:3000',
    hasLab: options.hasLab ?? false,
    seams: faultSeams,
    now: options.now ?? (() => Date.now()),
    fetch: options.fetch ?? ((request) => fetch(request)),
    waitUntil: options.waitUntil ?? (() => undefined),
    closing: createClosing(),
    log: options.log ?? (() => undefined),
    readFile: options.readFile ?? ((file) => Promise.reject(new Error(`This host cannot read ${file}.`))),
    runHook: options.runHook ?? runHookInThread,
  };
}
