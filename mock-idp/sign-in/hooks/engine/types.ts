import type { HookLog } from '../../../core/hook-runner.ts';

export type * from '../../../core/hook-runner.ts';

/** The engine reports each event at once, so that the logs survive if the run has to be killed. */
export type HookEvent = { kind: 'started' } | { kind: 'log'; log: HookLog };

/** All that the code inside QuickJS can ask of the engine. */
export interface GuestHost {
  /** Compiles the stub of that name into a CommonJS wrapper function. Without a name, it compiles the hook itself. */
  compile(name?: string): (...args: unknown[]) => void;
  log(level: HookLog['level'], json: string): void;
  /** Runs one of the host's web APIs; see `web-calls.js`. */
  web(json: string): string;
  succeed(json: string): void;
  fail(json: string): void;
}

export interface GuestTimers {
  globals: Record<string, unknown>;
  /** Runs one timer that is due. Gives the milliseconds to wait before the next call, or -1 without timers. */
  tick(): number;
}

type WebCalls = typeof import('./web-calls.js').WEB_CALLS;

/** Calls one of the host's web APIs from inside QuickJS, and throws what it throws. */
export type CallWeb = <Name extends keyof WebCalls>(
  name: Name,
  ...args: Parameters<WebCalls[Name]>
) => ReturnType<WebCalls[Name]>;
