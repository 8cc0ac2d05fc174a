// Reads a request's JSON body or query into a type.
import type * as z from 'zod';
import type { Problem } from '../../config/problems.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { Context } from './context.ts';
import { parseJson } from './fetch-json.ts';

/** The JSON body or, for a GET, the query. An empty body counts as `{}`. */
export function readInput<T>(context: Context, schema: z.ZodType<T>): T {
  const input =
    context.request.method === 'GET'
      ? Object.fromEntries(context.url.searchParams)
      : parseJson(context.body || '{}');
  if (input === undefined) throw badInput([{ path: [], message: 'The body is not JSON' }]);
  return checkInput(input, schema);
}

export function checkInput<T>(input: unknown, schema: z.ZodType<T>): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw badInput(result.error.issues);
}

export function badInput(problems: Problem[]): Refusal {
  const lines = problems.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  return new Refusal({ reason: 'bad-input', title: 'Bad input', cause: `${lines.join('; ')}.` });
}
