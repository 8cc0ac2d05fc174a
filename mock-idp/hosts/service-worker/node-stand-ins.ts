// Stand-ins for the parts of Node's `util` and `Buffer` that xml-crypto uses with the mock's own algorithms.

export function deprecate<T>(call: T): T {
  return call;
}

/** xml-crypto only decodes base64 in order to compare it. */
class Decoded {
  readonly #bytes: string | undefined;

  constructor(base64: string) {
    try {
      this.#bytes = atob(base64);
    } catch {
      this.#bytes = undefined;
    }
  }

  /** Text that is not valid base64 never compares as equal. */
  equals(other: Decoded): boolean {
    return this.#bytes !== undefined && this.#bytes === other.#bytes;
  }
}

export const Buffer = {
  from: (base64: string): Decoded => new Decoded(base64),
  isBuffer: (value: unknown): boolean => value instanceof Decoded,
};
