// Walks a config whose shape the schema has not checked yet.
import type { Path } from './problems.ts';

export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The mappings that `pattern` leads to, with their paths. "*" stands for every key or index. */
export function* mappingsAt(value: unknown, pattern: string[], path: Path = []): Generator<[Mapping, Path]> {
  const [step, ...rest] = pattern;
  if (step === undefined) {
    if (isMapping(value)) yield [value, path];
  } else if (Array.isArray(value)) {
    if (step === '*') for (const [at, item] of value.entries()) yield* mappingsAt(item, rest, [...path, at]);
  } else if (isMapping(value)) {
    for (const key of step === '*' ? Object.keys(value) : [step])
      yield* mappingsAt(value[key], rest, [...path, key]);
  }
}
