/** One run of a Smart Hook. */
export interface HookJob {
  /** A CommonJS module that exports `handler`. */
  source: string;
  context: unknown;
  env: Record<string, string>;
  /** What `require` gives: CommonJS source, by package name. */
  modules: Record<string, string>;
  timeoutMs: number;
}

export interface HookLog {
  level: 'INFO' | 'WARN' | 'ERROR' | 'DEBUG';
  text: string;
}

/** The handler's result, as JSON would carry it, or why there is none. */
export type HookEnding = { ok: true; value: unknown } | { ok: false; reason: string };

export type HookOutcome = HookEnding & { logs: HookLog[] };

/** Never rejects: whatever goes wrong is an outcome. */
export type HookRunner = (job: HookJob) => Promise<HookOutcome>;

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
