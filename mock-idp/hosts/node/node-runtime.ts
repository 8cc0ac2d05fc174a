import type { Config } from '../../config/schema.ts';
import type { Runtime } from '../../core/runtime.ts';
import { createRuntime, type RuntimeOptions } from '../../create-runtime.ts';
import { exactFetch } from './exact-fetch.ts';
import { createHookPool } from './hook-pool.ts';
import { readTextFile } from './text-file.ts';

/** A runtime with what Node adds: files, and hooks on threads that can be stopped. */
export function createNodeRuntime(config: Config, options: RuntimeOptions): Runtime {
  return createRuntime(config, {
    fetch: exactFetch,
    readFile: async (file) => readTextFile(file),
    runHook: createHookPool(),
    ...options,
  });
}
