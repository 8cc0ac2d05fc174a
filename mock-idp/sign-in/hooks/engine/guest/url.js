/** @import { CallWeb } from '../types.ts' */

/**
 * `URL` and `URLSearchParams`. Runs inside QuickJS, from its source text: it can use nothing outside it.
 * @param {CallWeb} call
 */
export function urlGlobals(call) {
  /** The URL that a `searchParams` belongs to. @type {WeakMap<object, object>} */
  const owners = new WeakMap();

  class URLSearchParams {
    #text = '';

    /** @param {unknown} init */
    constructor(init = '') {
      if (typeof init !== 'object' || init === null) this.#text = call('query', String(init ?? '')).text;
      else {
        const pairs = Symbol.iterator in init ? Array.from(Object(init)) : Object.entries(init);
        this.#text = call(
          'query',
          pairs.map((pair) => Array.from(pair, String)),
        ).text;
      }
    }

    /** @param {string} [method] @param {unknown[]} args */
    #run(method = '', args = []) {
      const owner = owners.get(this);
      const answer = call(
        'query',
        owner ? Reflect.get(owner, 'search') : this.#text,
        method,
        args.map(String),
      );
      this.#text = answer.text;
      if (owner && ['append', 'delete', 'set', 'sort'].includes(method))
        Reflect.set(owner, 'search', answer.text);
      return answer;
    }

    static {
      for (const method of ['append', 'delete', 'get', 'getAll', 'has', 'set', 'sort']) {
        /** @this {URLSearchParams} @param {unknown[]} args */
        const forward = function (...args) {
          return this.#run(method, args).result;
        };
        Object.defineProperty(this.prototype, method, { value: forward, writable: true });
      }
    }

    get size() {
      return this.#run().pairs.length;
    }
    entries() {
      return this.#run().pairs.values();
    }
    keys() {
      return Array.from(this, ([name]) => name).values();
    }
    values() {
      return Array.from(this, ([, value]) => value).values();
    }
    /** @param {(...args: unknown[]) => void} visit @param {unknown} [self] */
    forEach(visit, self) {
      for (const [name, value] of this) visit.call(self, value, name, this);
    }
    [Symbol.iterator]() {
      return this.entries();
    }
    toString() {
      return this.#run().text;
    }
  }

  class URL {
    #parts;
    #query = new URLSearchParams();

    /** @param {unknown} href @param {unknown} [base] */
    constructor(href, base) {
      this.#parts = call('url', String(href), base === undefined ? null : String(base));
      owners.set(this.#query, this);
      for (const part of Object.keys(this.#parts)) {
        Object.defineProperty(this, part, {
          get: () => this.#parts[part],
          set: (value) => {
            this.#parts = call('url', String(this), null, [part, String(value)]);
          },
        });
      }
    }

    /** @param {unknown} href @param {unknown} [base] */
    static canParse(href, base) {
      try {
        return Boolean(new URL(href, base));
      } catch {
        return false;
      }
    }

    get searchParams() {
      return this.#query;
    }
    toString() {
      return this.#parts.href;
    }
    toJSON() {
      return this.#parts.href;
    }
  }

  return { URL, URLSearchParams };
}
