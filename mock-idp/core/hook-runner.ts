// How the mock asks its host to run a Smart Hook.

/** One run of a Smart Hook. */
export interface HookJob {
  /** A CommonJS module that exports `handler`. */
  source: string;
  context: unknown;
  env: Record<string, string>;
  /** What `require` gives: CommonJS source, by package name. */
  modules: Record<string, string>;
  /** A CommonJS module whose export stands in for the global `fetch`. */
  fetch?: string;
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
