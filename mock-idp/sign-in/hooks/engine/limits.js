/** @import { HookEnding, HookLog } from './types.ts' */

export const MEMORY_MB = 128;
/** With a larger limit, the host's own stack would overflow before QuickJS's does. */
export const STACK_BYTES = 128 * 1024;
const RESULT_LENGTH = 1_000_000;
const LINE_LENGTH = 8_000;
const LOG_LINES = 1_000;
const LOG_LENGTH = 256_000;

/** @type {(reason: string) => HookEnding} */
export const failure = (reason) => ({ ok: false, reason: cut(reason) });

/** @type {(timeoutMs: number) => HookEnding} */
export const timedOut = (timeoutMs) =>
  failure(`The hook timed out after ${timeoutMs / 1000} s. Make it answer sooner, or raise its timeout.`);

/** @type {() => HookEnding} */
export const neverAnswers = () =>
  failure(
    'The hook would have timed out: it waits for nothing that can still happen. Settle its promise, or call its callback.',
  );

/** @type {() => HookEnding} */
export const outOfMemory = () => failure(`The hook ran out of memory; it may use ${MEMORY_MB} MB.`);

/** @type {(message: string) => HookEnding} */
export const engineFailure = (message) => failure(`The hook's engine stopped: ${message}`);

/** @type {(json: string) => HookEnding} */
export const resultOf = (json) =>
  json.length > RESULT_LENGTH
    ? failure(`The hook's result is ${json.length} characters of JSON; expected at most ${RESULT_LENGTH}.`)
    : { ok: true, value: JSON.parse(json).value };

/** @type {(text: string) => string} */
const cut = (text) => (text.length > LINE_LENGTH ? `${text.slice(0, LINE_LENGTH)}…` : text);

/**
 * Passes lines on until the log is full, and then says so once.
 * @param {(log: HookLog) => void} write
 * @returns {(log: HookLog) => void}
 */
export function boundedLog(write) {
  let lines = 0;
  let length = 0;
  let full = false;
  return ({ level, text }) => {
    if (full) return;
    const line = cut(text);
    lines += 1;
    length += line.length;
    full = lines > LOG_LINES || length > LOG_LENGTH;
    if (!full) return write({ level, text: line });
    write({
      level: 'WARN',
      text: `The log is full (${LOG_LINES} lines or ${LOG_LENGTH} characters); later lines are dropped.`,
    });
  };
}
