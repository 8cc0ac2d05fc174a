// Estimates what stored data takes in memory. The estimates are on the high side of what V8 uses.
export const MB = 1024 * 1024;
export const BYTES_PER_CHARACTER = 2;

const TEXT_BYTES = 40;
const OBJECT_BYTES = 56;
const FIELD_BYTES = 16;
/** V8 copies a substring that is shorter than this. A longer one points into the string that it was cut from. */
const SHORTEST_SLICE = 13;
/** Deeper than any JSON that a request may carry, and shallow enough for the stack. */
const MAX_DEPTH = 1000;

/** Gives an equal text that does not keep alive the request, or other long text, that it was cut from. */
export function detach<T>(value: T): T | string {
  // Cutting a joined string makes V8 copy its parts first.
  return typeof value === 'string' && value.length >= SHORTEST_SLICE ? ` ${value}`.slice(1) : value;
}

/** Gives the bytes that plain data takes. It detaches each text inside, as the figure would be false otherwise. */
export function weigh(value: unknown, depth = 0): number {
  if (typeof value === 'string') return TEXT_BYTES + value.length * BYTES_PER_CHARACTER;
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return 0;
  if (value instanceof Map || value instanceof Set) return weigh([...value], depth + 1);
  let bytes = OBJECT_BYTES;
  for (const name of Object.keys(value)) {
    const field: unknown = Reflect.get(value, name);
    if (typeof field === 'string' && field.length >= SHORTEST_SLICE) Reflect.set(value, name, detach(field));
    bytes += FIELD_BYTES + name.length * BYTES_PER_CHARACTER + weigh(field, depth + 1);
  }
  return bytes;
}
