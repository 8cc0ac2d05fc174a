/** @import { GuestHost, GuestTimers, HookLog } from '../types.ts' */

/**
 * Sets up the globals, and calls the handler as AWS Lambda does, which is what runs OneLogin's hooks.
 * Runs inside QuickJS, from its source text: it can use nothing outside it.
 * @param {GuestHost} host
 * @param {string} input
 * @param {(...values: unknown[]) => string} format
 * @param {GuestTimers} timers
 * @param {(host: GuestHost, stubs: string[]) => unknown} loadHook
 * @returns {() => number} One step of the run; see `GuestTimers.tick`.
 */
export function main(host, input, format, timers, loadHook) {
  const { context, env, stubs, timeoutMs } = JSON.parse(input);
  const { stringify } = JSON;
  let deadline = 0;

  /** @type {(reason: string) => void} */
  const fail = (reason) => host.fail(stringify(reason.slice(0, 10_000)));
  /** @type {(error: unknown) => void} */
  const threw = (error) => {
    const text = format(error);
    const fix = text.includes("'fetch' is not defined")
      ? `\nA hook has no network here. Write a CommonJS stub, and name it as the hook's "fetch" in the config, or give "launchpath hook" --fetch stub.js.`
      : '';
    fail(`The hook threw ${text}${fix}`);
  };
  /** @type {(level: HookLog['level']) => (...values: unknown[]) => void} */
  const logger =
    (level) =>
    (...values) =>
      host.log(level, stringify(format(...values).slice(0, 10_000)));
  /** @type {(callback: (...args: unknown[]) => void, ...args: unknown[]) => void} */
  const soon = (callback, ...args) =>
    void Promise.resolve()
      .then(() => callback(...args))
      .catch(threw);

  /** @type {(value: unknown) => void} */
  const succeed = (value) => {
    try {
      host.succeed(stringify({ value }));
    } catch (error) {
      fail(`The hook's result cannot be written as JSON: ${error}`);
    }
  };
  /** @type {(error: unknown, value?: unknown) => void} */
  const callback = (error, value) =>
    error === null || error === undefined
      ? succeed(value)
      : fail(`The hook called back with ${format(error)}`);

  function start() {
    deadline = Date.now() + timeoutMs;
    const { handler } = Object(loadHook(host, stubs));
    if (typeof handler !== 'function')
      return fail(
        `The hook's exports.handler is ${typeof handler}; expected a function, as in "exports.handler = async (context) => …".`,
      );
    const getRemainingTimeInMillis = () => deadline - Date.now();
    const result = handler(
      context,
      { getRemainingTimeInMillis, succeed, fail: threw, done: callback },
      callback,
    );
    const answersLater = handler.length >= 3 || (handler.length === 2 && result === undefined);
    if (typeof result?.then === 'function' || !answersLater) Promise.resolve(result).then(succeed, threw);
  }

  const info = logger('INFO');
  const debug = logger('DEBUG');
  Object.assign(globalThis, timers.globals, {
    global: globalThis,
    process: { env, nextTick: soon },
    queueMicrotask: soon,
    console: {
      log: info,
      info,
      dir: info,
      table: info,
      debug,
      trace: debug,
      warn: logger('WARN'),
      error: logger('ERROR'),
    },
  });

  return () => {
    try {
      if (deadline > 0) return timers.tick();
      start();
    } catch (error) {
      threw(error);
    }
    return 0;
  };
}
