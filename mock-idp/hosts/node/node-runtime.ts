import { readFile } from 'node:fs/promises';
import type { Config } from '../../config/schema.ts';
import { createRuntime, type RuntimeOptions } from '../../create-runtime.ts';
import type { Runtime } from '../../runtime.ts';
import { createHookPool } from './hook-pool.ts';

/** A runtime with what Node adds: files, and hooks on threads that can be stopped. */
export function createNodeRuntime(config: Config, options: RuntimeOptions): Runtime {
  return createRuntime(config, {
    readFile: (file) => readFile(file, 'utf8'),
    runHook: createHookPool(),
    ...options,
  });
}
