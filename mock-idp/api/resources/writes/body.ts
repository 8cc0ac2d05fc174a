// Reads the body of a write, and refuses a bad one as each version of the API does.
import * as z from 'zod';
import type { TenantContext } from '../../../core/http/context.ts';
import { quote, quoteAll, Refusal } from '../../../formats/refusal.ts';
import { InvalidAttribute, isV1 } from '../../envelope.ts';
import { describeIssues, readJsonBody } from '../../json-body.ts';

const TYPE_NAMES: Record<string, string | undefined> = {
  int: 'integer',
  number: 'integer',
  record: 'object',
};

/** Some clients send an id as text. */
export const sentId = z.preprocess(
  (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
  z.int().min(0),
);

/** Refuses a value that is well formed but not allowed. `message` is what the client sees. */
export function invalid(context: TenantContext, message: string, cause: string, fix?: string): Refusal {
  const wording = isV1(context)
    ? { title: message }
    : { status: 422, title: `Validation failed: ${message}` };
  return new Refusal({ reason: 'api-invalid-value', ...wording, cause, fix });
}

export function readBody<T>(context: TenantContext, schema: z.ZodType<T>): T {
  return checkBody(context, readJsonBody(context, z.unknown()), schema);
}

export function checkBody<T>(context: TenantContext, body: unknown, schema: z.ZodType<T>): T {
  const result = schema.safeParse(body, { reportInput: true });
  if (result.success) return result.data;
  const { issues } = result.error;
  const cause = `${describeIssues(issues)}.`;
  const unknown = issues.find((issue) => issue.code === 'unrecognized_keys');
  if (unknown) throw unknownAttributes(unknown.keys, cause);
  const [issue] = issues;
  const field = String(issue?.path[0] ?? '');
  if (issue?.code !== 'invalid_type') throw invalid(context, `${field} ${issue?.message}`.trim(), cause);
  const details = { reason: 'api-invalid-fields', cause };
  if (!field) throw new Refusal({ ...details, title: `Expected ${issue.expected} in request` });
  if (issue.input === undefined) throw invalid(context, `${field} is required`, cause);
  const type = TYPE_NAMES[issue.expected] ?? issue.expected;
  const title = `${issue.path.join('.')} has incorrect data type. It should be -> ${type}`;
  throw isV1(context) ? new InvalidAttribute(field, { ...details, title }) : invalid(context, title, cause);
}

function unknownAttributes(names: string[], cause: string): Refusal {
  const fix = 'Check the names against docs/reference/api.md.';
  return new Refusal({
    reason: 'api-unknown-fields',
    title: `unknown attribute: ${names.join(', ')}`,
    cause,
    fix,
  });
}

/** A client that sends back what it read includes the id, which has to be the one in the path. */
export function checkSameId(context: TenantContext, sent: number | null | undefined, id?: number): void {
  if (!sent || sent === id) return;
  throw invalid(
    context,
    'id cannot be set',
    `The body has the id ${sent}, and only the tenant gives ids.`,
    'Leave the id out.',
  );
}

/** Gives the items that have these ids, once each, and refuses an id that names none. */
export function requireAll<T extends { id: number }>(
  context: TenantContext,
  noun: string,
  items: T[],
  ids: number[],
): T[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  return [...new Set(ids)].map((id) => {
    const item = byId.get(id);
    if (item) return item;
    throw invalid(
      context,
      `The associated ${noun} with ID ${id} could not be found`,
      `${context.tenant.name} has no ${noun} with the id ${quote(id)}.`,
      `Its ids are: ${quoteAll(byId.keys())}.`,
    );
  });
}
