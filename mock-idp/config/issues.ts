// Rewords Zod's issues for the person who wrote the config.
import type * as z from 'zod';
import { quote } from '../formats/refusal.ts';
import { suggest } from './nearest.ts';
import type { Problem } from './problems.ts';

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a whole number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map of keys',
  record: 'a map of keys',
};

/** The message for an issue whose schema gives none. */
export function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'too_small')
    return `is too small: expected ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
  if (issue.code === 'too_big') return `is too large: expected at most ${issue.maximum}`;
  if (input === undefined) return 'is missing';
  if (issue.code === 'invalid_value') {
    const typed = typeof input === 'string' ? input : kindOf(input);
    return `${quote(typed)} is not a known value; ${suggest(typed, issue.values.map(String))}`;
  }
  if (issue.code === 'invalid_union') return `is ${kindOf(input)}; expected text, or a list of texts`;
  if (issue.code !== 'invalid_type') return undefined;
  // Text that stands where a list or a map belongs could be a password, so the message does not show it.
  const shown = typeof input === 'string' && ['number', 'boolean'].includes(issue.expected);
  const received = shown
    ? quote(input.split(/\s/, 1)[0] === input ? input : `${input.slice(0, 12)}…`)
    : kindOf(input);
  const fix = issue.expected === 'string' && input !== null ? ', in quotes if it starts with a bracket' : '';
  return `is ${received}; expected ${KINDS[issue.expected] ?? issue.expected}${fix}`;
}

/** If a value has the shape of just one option of a union, the problems are those inside that option. */
export function withinUnion(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const [only, second] = issue.errors.filter((issues) => issues.every(({ path }) => path.length > 0));
  return only && !second
    ? only.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }))
    : [issue];
}

export function toProblem(issue: z.core.$ZodIssue): Problem {
  const message = issue.code === 'invalid_key' ? issue.issues[0]?.message : undefined;
  return { path: issue.path, message: message ?? issue.message };
}

function kindOf(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'number') return String(value);
  return KINDS[Array.isArray(value) ? 'array' : typeof value] ?? `a ${typeof value}`;
}
