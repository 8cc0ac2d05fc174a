/** @import { CallWeb, GuestHost } from '../types.ts' */

/**
 * Builds the globals that rely on the host's web APIs. Runs inside QuickJS, from its source text: it can use
 * nothing outside it.
 * @param {GuestHost} host
 * @param {((call: CallWeb) => object)[]} makers
 */
export function installWebGlobals(host, makers) {
  /** @type {CallWeb} */
  const call = (name, ...args) => {
    const { value, error } = JSON.parse(host.web(JSON.stringify([name, ...args])));
    if (!error) return value;
    const Kind = [TypeError, RangeError].find((kind) => kind.name === error.name) ?? Error;
    throw Object.assign(new Kind(error.message), error);
  };
  Object.assign(globalThis, ...makers.map((make) => make(call)));
}
