/** @import { GuestHost } from '../types.ts' */

/**
 * CommonJS, with stubs for packages. Runs inside QuickJS, from its source text: it can use nothing outside it.
 * @param {GuestHost} host
 * @param {string[]} stubs
 * @returns {unknown} What the hook exports.
 */
export function loadHook(host, stubs) {
  /** @type {Map<string | undefined, { exports: unknown }>} */
  const loaded = new Map();

  /** @type {(name?: string) => unknown} */
  const load = (name) => {
    const module = loaded.get(name) ?? { exports: {} };
    if (loaded.has(name)) return module.exports;
    loaded.set(name, module);
    try {
      host.compile(name).call(module.exports, module.exports, requireStub, module);
    } catch (error) {
      loaded.delete(name);
      throw error;
    }
    return module.exports;
  };

  /** @type {(name: string) => unknown} */
  const requireStub = (name) => {
    const bare = String(name).replace(/^node:/, '');
    const stub = [name, bare, `node:${bare}`].find((candidate) => stubs.includes(candidate));
    if (stub !== undefined) return load(stub);
    const message =
      `Cannot find module '${name}'. A hook has no packages, files or network here. Write a CommonJS stub, and name ` +
      `it under the hook's "modules" in the config (modules: { "${name}": ./stub.js }), ` +
      `or give "launchpath hook" --module ${name}=stub.js.`;
    throw Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND' });
  };

  if (stubs.includes('<fetch>')) {
    const fetch = load('<fetch>');
    if (typeof fetch !== 'function')
      throw new TypeError(
        `The stub for fetch exports ${typeof fetch}; expected a function, as in "module.exports = async (url) => …".`,
      );
    Object.assign(globalThis, { fetch });
  }
  return load();
}
