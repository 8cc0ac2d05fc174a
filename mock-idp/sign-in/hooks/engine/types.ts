import type { HookLog } from '../../../core/hook-runner.ts';

export type * from '../../../core/hook-runner.ts';

/** Told as it happens, so that a run that has to be killed still leaves its logs. */
export type HookEvent = { kind: 'started' } | { kind: 'log'; log: HookLog };

/** All that the code inside QuickJS can ask of the engine. */
export interface GuestHost {
  /** A module's wrapper function: a stub's by its name, or else the hook's. */
  compile(name?: string): (...args: unknown[]) => void;
  log(level: HookLog['level'], json: string): void;
  succeed(json: string): void;
  fail(json: string): void;
}

export interface GuestTimers {
  globals: Record<string, unknown>;
  /** Runs one timer that is due. Gives the milliseconds to wait before the next call, or -1 without timers. */
  tick(): number;
}
