/** @import { GuestTimers } from '../types.ts' */

/**
 * Node's timers. Runs inside QuickJS, from its source text: it can use nothing outside it.
 * @returns {GuestTimers}
 */
export function createTimers() {
  /** @type {Map<number, { due: number, every: number | undefined, run: () => void }>} */
  const timers = new Map();
  const { now } = Date;
  let lastId = 0;

  /** @type {(repeats: boolean) => (callback: unknown, delay?: unknown, ...args: unknown[]) => number} */
  const setter =
    (repeats) =>
    (callback, delay, ...args) => {
      if (typeof callback !== 'function')
        throw new TypeError(`A timer's callback is ${typeof callback}; expected a function.`);
      const ms = Math.max(Number(delay) || 0, 0);
      timers.set(++lastId, {
        due: now() + ms,
        every: repeats ? ms : undefined,
        run: () => callback(...args),
      });
      return lastId;
    };

  /** @type {(id: number) => void} */
  const clear = (id) => void timers.delete(id);

  function tick() {
    if (timers.size === 0) return -1;
    const [id, timer] = [...timers].reduce((first, other) => (other[1].due < first[1].due ? other : first));
    const wait = timer.due - now();
    if (wait > 0) return wait;
    if (timer.every === undefined) clear(id);
    else timer.due = now() + Math.max(timer.every, 1);
    timer.run();
    return 0;
  }

  return {
    tick,
    globals: {
      setTimeout: setter(false),
      setInterval: setter(true),
      /** @type {(callback: unknown, ...args: unknown[]) => number} */
      setImmediate: (callback, ...args) => setter(false)(callback, 0, ...args),
      clearTimeout: clear,
      clearInterval: clear,
      clearImmediate: clear,
    },
  };
}
