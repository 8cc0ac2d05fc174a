/** @import { CallWeb } from '../types.ts' */

/**
 * The part of Node's `Buffer` that converts, joins and compares. Runs inside QuickJS, from its source text: it can
 * use nothing outside it.
 * @param {CallWeb} call
 */
export function bufferGlobals(call) {
  /** @typedef {{ read(text: string): number[], write(bytes: number[]): string }} Codec */
  /** @type {Codec} */
  const latin1 = {
    read: (text) => text.split('').map((unit) => unit.charCodeAt(0)),
    write: (bytes) => bytes.map((byte) => String.fromCharCode(byte)).join(''),
  };
  /** @type {Codec} */
  const base64 = {
    // Node takes both alphabets, skips other characters, and stops at the padding.
    read(text) {
      const digits = text
        .replace(/=[^]*|[^\w+/-]/g, '')
        .replaceAll('-', '+')
        .replaceAll('_', '/');
      return latin1.read(call('atob', digits.length % 4 === 1 ? digits.slice(0, -1) : digits));
    },
    write: (bytes) => call('btoa', latin1.write(bytes)),
  };
  /** @type {Record<string, Codec>} */
  const codecs = {
    latin1,
    binary: latin1,
    ascii: { ...latin1, write: (bytes) => latin1.write(bytes.map((byte) => byte & 127)) },
    base64,
    base64url: {
      ...base64,
      write: (bytes) => base64.write(bytes).replaceAll('=', '').replaceAll('+', '-').replaceAll('/', '_'),
    },
    hex: {
      read: (text) =>
        (text.replace(/[^\da-f][^]*/i, '').match(/../g) ?? []).map((pair) => parseInt(pair, 16)),
      write: (bytes) => bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(''),
    },
    utf8: {
      read: (text) => call('encode', text),
      write: (bytes) => call('decode', bytes, 'utf-8', { ignoreBOM: true }),
    },
    utf16le: {
      read: (text) => latin1.read(text).flatMap((unit) => [unit, unit >> 8]),
      write: (bytes) => call('decode', bytes.slice(0, bytes.length & ~1), 'utf-16le', { ignoreBOM: true }),
    },
  };

  /** @type {(encoding: unknown) => Codec} */
  const codecOf = (encoding) => {
    const codec =
      codecs[
        String(encoding ?? 'utf8')
          .toLowerCase()
          .replace('-', '')
          .replace('ucs2', 'utf16le')
      ];
    if (!codec) throw new TypeError(`Unknown encoding: ${encoding}`);
    return codec;
  };

  /** @type {(value: unknown, encoding?: unknown, length?: number) => Buffer} */
  const from = (value, encoding, length) => {
    if (typeof value === 'string') return new Buffer(codecOf(encoding).read(value));
    if (value instanceof ArrayBuffer) return new Buffer(value, Number(encoding ?? 0), length);
    const bytes = Object(value).type === 'Buffer' ? Object(value).data : Object(value);
    if (typeof bytes.length === 'number') return new Buffer(Array.from(bytes, Number));
    throw new TypeError(`Buffer.from was given ${typeof value}; expected text, bytes or an array.`);
  };

  // A Uint8Array would take text for the number 0 in these methods, and give a wrong answer without an error.
  /** @type {(value: unknown, encoding?: unknown) => Buffer} */
  const bytesOf = (value, encoding) => from(typeof value === 'number' ? [value] : value, encoding);

  /** @extends {Uint8Array<ArrayBuffer>} */
  class Buffer extends Uint8Array {
    /** @override */
    toString(encoding = 'utf8', start = 0, end = this.length) {
      return codecOf(encoding).write([...this.subarray(start, end)]);
    }
    toJSON() {
      return { type: 'Buffer', data: [...this] };
    }
    /** @override */
    slice(start = 0, end = this.length) {
      return this.subarray(start, end);
    }
    /** @param {Uint8Array} other */
    equals(other) {
      return this.length === other.length && this.every((byte, at) => byte === other[at]);
    }
    /** @override @param {unknown} value */
    indexOf(value, start = 0) {
      const at = start < 0 ? this.length + start : start;
      return this.toString('latin1').indexOf(bytesOf(value).toString('latin1'), at);
    }
    /** @override @param {unknown} value */
    lastIndexOf(value, start = this.length) {
      const at = start < 0 ? this.length + start : start;
      return this.toString('latin1').lastIndexOf(bytesOf(value).toString('latin1'), at);
    }
    /** @override @param {unknown} value */
    includes(value, start = 0) {
      return this.indexOf(value, start) >= 0;
    }
    /** @override @param {unknown} value */
    fill(value, start = 0, end = this.length) {
      const pattern = bytesOf(value);
      for (let at = start; at < end; at += 1) this[at] = pattern[(at - start) % pattern.length] ?? 0;
      return this;
    }
  }

  const statics = {
    from,
    isBuffer: (/** @type {unknown} */ value) => value instanceof Buffer,
    /** @type {(value: string | ArrayBufferView, encoding?: string) => number} */
    byteLength: (value, encoding) => (typeof value === 'string' ? from(value, encoding) : value).byteLength,
    /** @type {(size: number, value?: unknown, encoding?: string) => Buffer} */
    alloc: (size, value, encoding) =>
      value ? new Buffer(size).fill(bytesOf(value, encoding)) : new Buffer(size),
    /** @type {(parts: Uint8Array[], length?: number) => Buffer} */
    concat(parts, length) {
      const bytes = parts.flatMap((part) => [...part]);
      return from(Object.assign(bytes, { length: length ?? bytes.length }));
    },
  };
  // Old code calls `new Buffer(text, encoding)`.
  /** @type {ProxyHandler<typeof Buffer>} */
  const withText = {
    construct: (target, args) =>
      typeof args[0] === 'string' ? from(args[0], args[1]) : Reflect.construct(target, args),
  };
  return { Buffer: new Proxy(Object.assign(Buffer, statics), withText) };
}
