// As much of Node's `util` and `Buffer` as xml-crypto uses, given the mock's own algorithms.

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

  /** What is not base64 equals nothing. */
  equals(other: Decoded): boolean {
    return this.#bytes !== undefined && this.#bytes === other.#bytes;
  }
}

export const Buffer = {
  from: (base64: string): Decoded => new Decoded(base64),
  isBuffer: (value: unknown): boolean => value instanceof Decoded,
};
