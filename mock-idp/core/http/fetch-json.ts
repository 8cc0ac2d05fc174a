import type * as z from 'zod';
import { quote, Refusal } from '../../formats/refusal.ts';
import type { Context } from './context.ts';
import { isNestedTooDeeply } from './json-depth.ts';

/** A back-channel call whose answer must be JSON of the given shape. */
export async function fetchJson<T>(
  context: Context,
  url: string,
  schema: z.ZodType<T>,
  init?: RequestInit,
): Promise<T> {
  const response = await context.fetch(url, init);
  const text = await response.text();
  const parsed = schema.safeParse(parseJson(text));
  if (response.ok && parsed.success) return parsed.data;
  const lacks = parsed.error?.issues.map((issue) => issue.path.join('.') || 'a JSON object').join(', ');
  throw new Refusal({
    reason: 'party-wrong-answer',
    status: 424,
    title: 'Another party gave a wrong answer',
    cause: response.ok
      ? `The answer of ${quote(url)} lacks ${lacks}.`
      : `${quote(url)} answered ${response.status}: ${quote(text)}.`,
  });
}

/** The value, or undefined for text that is not JSON or is nested too deeply. */
export function parseJson(text: string): unknown {
  try {
    return isNestedTooDeeply(text) ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}
