import type * as z from 'zod';
import type { Context } from '../core/http/context.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { Refusal } from '../formats/refusal.ts';

const WRONG_CONTENT_TYPE =
  'Content Type is not specified or specified incorrectly. Content-Type header must be set to application/json';

export interface ShapeError {
  status?: number;
  /** Returns OneLogin's error text, given the first invalid field and a description of all the problems. */
  title?(field: string, problems: string): string | undefined;
}

/**
 * Parses and checks the body. JSON of the wrong shape gets a 400 "bad request", unless `shapeError` overrides
 * that.
 */
export function readJsonBody<T>(context: Context, schema: z.ZodType<T>, shapeError: ShapeError = {}): T {
  checkContentType(context);
  const body = parseJson(context.body);
  if (body !== undefined) return checkFields(body, schema, shapeError);
  throw new Refusal({
    reason: 'api-body-not-json',
    title: 'Input JSON is not valid',
    cause: context.body ? 'The body is not JSON.' : 'The body is empty.',
    fix: 'Send a JSON object.',
  });
}

export function checkFields<T>(input: unknown, schema: z.ZodType<T>, shapeError: ShapeError = {}): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const { issues } = result.error;
  const problems = describeIssues(issues);
  const title = shapeError.title?.(String(issues[0]?.path[0] ?? ''), problems) ?? 'bad request';
  throw new Refusal({
    reason: 'api-invalid-fields',
    status: shapeError.status,
    title,
    cause: `${problems}.`,
  });
}

export function describeIssues(issues: z.core.$ZodIssue[]): string {
  return issues.map(({ path, message }) => `${path.join('.') || 'body'}: ${message}`).join('; ');
}

function checkContentType({ request }: Context): void {
  const type = request.headers.get('content-type');
  if (/^application\/json\s*(;|,|$)/i.test(type ?? '')) return;
  throw new Refusal({
    reason: 'api-wrong-content-type',
    title: WRONG_CONTENT_TYPE,
    cause: `The request's Content-Type is ${type ?? 'missing'}.`,
    fix: 'Send "Content-Type: application/json".',
  });
}
