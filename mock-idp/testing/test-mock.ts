import { parseConfig } from '../config/parse.ts';
import type { Config } from '../config/schema.ts';
import { createControl } from '../control/client.ts';
import { locate } from '../core/http/locate.ts';
import type { RuntimeOptions } from '../create-runtime.ts';
import { dispatch } from '../dispatch.ts';
import { createHookPool } from '../hosts/node/hook-pool.ts';
import { keyFiles } from '../hosts/node/key-files.ts';
import { loadConfig } from '../hosts/node/load-config.ts';
import { createNodeRuntime } from '../hosts/node/node-runtime.ts';
import { packageFile } from '../hosts/node/package-files.ts';
import { Browser } from './browser.ts';

export const ORIGIN = 'http://localhost:3000';
export const HUB = `${ORIGIN}/idp/hub`;
export const SPOKE = `${ORIGIN}/idp/spoke`;

/** Shared by all tests, since a key takes a tenth of a second to make. */
export const TEST_STATE = packageFile('node_modules/.cache/launchpath-test-state');

const DEMO_WORLD = loadConfig();
const runHook = createHookPool();

/** The demo world, changed by `edit`. */
export function demoConfig(edit?: (config: Config) => void): Config {
  const config = structuredClone(DEMO_WORLD);
  edit?.(config);
  return parseConfig(config);
}

/** The mock in this process, on no port. */
export function testMock(edit?: (config: Config) => void, options: RuntimeOptions = {}) {
  const logged: string[] = [];
  const runtime = createNodeRuntime(demoConfig(edit), {
    keyStore: keyFiles(TEST_STATE),
    log: (line) => logged.push(line),
    fetch: (request) => Promise.reject(new Error(`A test tried to reach ${request.url}`)),
    runHook,
    ...options,
  });
  const fetch = (input: string | URL | Request, init?: RequestInit) =>
    dispatch(runtime, new Request(input instanceof Request ? input : new URL(input, ORIGIN), init));
  const sandbox = () => runtime.sandboxes.get('default')!;
  return {
    runtime,
    logged,
    fetch,
    control: createControl({ url: ORIGIN, fetch }),
    browser: () => new Browser(fetch, ORIGIN, (url) => locate(runtime, url) !== undefined),
    advanceClock: (seconds: number) => void (sandbox().clockOffsetMs += seconds * 1000),
    notes: () => sandbox().trace.steps.flatMap((step) => step.notes),
  };
}

export type TestMock = ReturnType<typeof testMock>;
