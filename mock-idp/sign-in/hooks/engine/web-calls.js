// QuickJS has no web APIs, so a hook's URL and text classes hand their work to the host's own. Only JSON crosses.

const CALL_LENGTH = 8_000_000;
const URL_PARTS = 'href origin protocol username password host hostname port pathname search hash'.split(' ');
const QUERY_METHODS = ['append', 'delete', 'get', 'getAll', 'has', 'set', 'sort'];

export const WEB_CALLS = {
  /** @type {(text: string) => string} */
  atob: (text) => atob(text),
  /** @type {(text: string) => string} */
  btoa: (text) => btoa(text),
  /** @type {(text: string) => number[]} */
  encode: (text) => [...new TextEncoder().encode(text)],
  /** @type {(label: string) => string} */
  encodingOf: (label) => new TextDecoder(label).encoding,
  /** @type {(bytes: number[], label: string, options: TextDecoderOptions & TextDecodeOptions) => string} */
  decode: (bytes, label, options) =>
    new TextDecoder(label, options).decode(Uint8Array.from(bytes.values()), options),

  /** @type {(href: string, base: string | null, change?: [string, string]) => Record<string, string>} */
  url(href, base, change) {
    const url = new URL(href, base ?? undefined);
    if (change && URL_PARTS.includes(change[0])) Reflect.set(url, ...change);
    return Object.fromEntries(URL_PARTS.map((part) => [part, Reflect.get(url, part)]));
  },

  /** @type {(init: string | string[][], method?: string, args?: string[]) => { pairs: string[][], text: string, result: unknown }} */
  query(init, method = '', args = []) {
    const query = new URLSearchParams(init);
    const result = QUERY_METHODS.includes(method) ? Reflect.get(query, method).apply(query, args) : undefined;
    return { pairs: [...query], text: String(query), result };
  },
};

/** @type {(json: string) => string} */
export function answerWebCall(json) {
  try {
    if (json.length > CALL_LENGTH)
      throw new RangeError(
        `The value is ${json.length} characters of JSON; expected at most ${CALL_LENGTH}.`,
      );
    const [name, ...args] = JSON.parse(json);
    return JSON.stringify({ value: Object.hasOwn(WEB_CALLS, name) && Reflect.get(WEB_CALLS, name)(...args) });
  } catch (error) {
    const { name, message, code } = Object(error);
    return JSON.stringify({ error: { name, message, code } });
  }
}
