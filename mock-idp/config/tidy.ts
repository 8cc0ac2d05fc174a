// Converts what people type to the schema's types. The schema itself stays strict, because the APIs share
// parts of it.
import * as z from 'zod';
import { MAX_PROBLEMS } from './limits.ts';
import { fold, nearest, suggest } from './nearest.ts';
import type { Path, Problem } from './problems.ts';
import { isMapping, type Mapping } from './tree.ts';
import { secret } from './values.ts';

type Schema = z.core.$ZodType;

const FLAGS = new Map([
  ...['true', 'yes', 'on', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', 'n', '0'].map((word) => [word, false] as const),
]);

/** A copy of `value` without empty values and unknown keys. What cannot be converted is left for the schema. */
export function tidy(schema: Schema, value: unknown, path: Path, problems: Problem[]): unknown {
  const type = inputType(schema, value);
  if (type instanceof z.ZodString) return isScalar(value) ? String(value) : value;
  if (type instanceof z.ZodObject) return isMapping(value) ? tidyObject(type, value, path, problems) : value;
  // A map that may hold anything, as a SCIM template does, has no types to convert to.
  if (type instanceof z.ZodRecord && type.valueType instanceof z.ZodUnknown) return value;
  if (type instanceof z.ZodRecord) return isMapping(value) ? tidyRecord(type, value, path, problems) : value;
  if (type instanceof z.ZodArray) {
    const items = isScalar(value) ? [value] : value;
    if (!Array.isArray(items)) return value;
    return items.map((item, index) => tidy(type.element, item, [...path, index], problems));
  }
  return isScalar(value) ? (fromWord(type, String(value).trim()) ?? value) : value;
}

function fromWord(type: Schema, word: string): unknown {
  if (type instanceof z.ZodBoolean) return FLAGS.get(word.toLowerCase());
  if (type instanceof z.ZodEnum) return type.options.find((option) => fold(String(option)) === fold(word));
  return /^[+-]?\d+(\.0+)?$/.test(word) ? Number(word) : undefined;
}

const unwrapped = new WeakMap<Schema, Schema>();

/** Finds the schema that sees the raw input. In a union, that is the option with the same shape as the value. */
function inputType(schema: Schema, value: unknown): Schema {
  const type = unwrapped.get(schema) ?? unwrap(schema);
  unwrapped.set(schema, type);
  if (!(type instanceof z.ZodUnion)) return type;
  const options = type.options.map(unwrap);
  const fits = (option: Schema): boolean =>
    option instanceof z.ZodArray === Array.isArray(value) &&
    (option instanceof z.ZodRecord || option instanceof z.ZodObject) === isMapping(value);
  return options.find(fits) ?? options[0] ?? type;
}

function unwrap(schema: Schema): Schema {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault)
    return unwrap(schema.unwrap());
  if (schema instanceof z.ZodPipe)
    return unwrap(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  return schema;
}

function tidyObject({ shape }: z.ZodObject, input: Mapping, path: Path, problems: Problem[]): Mapping {
  const output: Mapping = {};
  for (const [typed, value] of Object.entries(input)) {
    const key = Object.hasOwn(shape, typed.trim()) ? typed.trim() : meantKey(typed, shape, path, problems);
    if (key === undefined || isEmpty(shape[key], value)) continue;
    if (key === typed || !Object.hasOwn(input, key))
      output[key] = tidy(shape[key], value, [...path, typed], problems);
    else if (key === typed.trim()) problems.push({ path: [...path, typed], message: 'is a duplicate key' });
  }
  return output;
}

/** Reports a misspelt key and carries on with the key that was probably meant, so that one typo gives one error. */
function meantKey(typed: string, shape: object, path: Path, problems: Problem[]): string | undefined {
  if (problems.length > MAX_PROBLEMS) return undefined;
  const keys = Object.keys(shape);
  problems.push({ path: [...path, typed], message: `is not a known key; ${suggest(typed, keys)}` });
  return nearest(typed, keys);
}

function tidyRecord(type: z.ZodRecord, input: Mapping, path: Path, problems: Problem[]): Mapping {
  const seen = new Map<unknown, Path>();
  const entries = Object.entries(input).flatMap(([key, value]) => {
    const at = [...path, key];
    const name = z.safeParse(type.keyType, key).data ?? key;
    const first = seen.get(name);
    if (first) problems.push({ path: at, message: 'is a duplicate key', first: { path: first } });
    else seen.set(name, at);
    // An empty tenant gets the default settings. An empty value in any other map counts as not set.
    const filled = value ?? (unwrap(type.valueType) instanceof z.ZodObject ? {} : undefined);
    return filled === undefined ? [] : [[key, tidy(type.valueType, filled, at, problems)]];
  });
  return Object.fromEntries(entries);
}

function isEmpty(schema: Schema, value: unknown): boolean {
  if (typeof value !== 'string') return value === null || value === undefined;
  return value === '' || (value.trim() === '' && unwrap(schema) !== secret);
}

function isScalar(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}
