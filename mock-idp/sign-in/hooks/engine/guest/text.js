/** @import { CallWeb } from '../types.ts' */

/**
 * Base64 and text encodings. Runs inside QuickJS, from its source text: it can use nothing outside it.
 * @param {CallWeb} call
 */
export function textGlobals(call) {
  class TextEncoder {
    encoding = 'utf-8';

    encode(text = '') {
      return Uint8Array.from(call('encode', String(text)));
    }
  }

  class TextDecoder {
    /** The host keeps no state, so a stream is decoded from its start each time. @type {number[]} */
    #streamed = [];
    #given = 0;

    constructor(label = 'utf-8', { fatal = false, ignoreBOM = false } = {}) {
      this.encoding = call('encodingOf', String(label));
      this.fatal = fatal;
      this.ignoreBOM = ignoreBOM;
    }

    /** @param {ArrayBuffer | ArrayBufferView} input */
    decode(input = new ArrayBuffer(0), { stream = false } = {}) {
      if (!ArrayBuffer.isView(input) && !(input instanceof ArrayBuffer))
        throw new TypeError(`The input to decode is ${typeof input}; expected bytes.`);
      const view = ArrayBuffer.isView(input) ? input : new DataView(input);
      const bytes = [...this.#streamed, ...new Uint8Array(view.buffer, view.byteOffset, view.byteLength)];
      const text = call('decode', bytes, this.encoding, { ...this, stream });
      const rest = text.slice(this.#given);
      this.#streamed = stream ? bytes : [];
      this.#given = stream ? text.length : 0;
      return rest;
    }
  }

  return {
    TextEncoder,
    TextDecoder,
    atob: (/** @type {unknown} */ text) => call('atob', String(text)),
    btoa: (/** @type {unknown} */ text) => call('btoa', String(text)),
  };
}
