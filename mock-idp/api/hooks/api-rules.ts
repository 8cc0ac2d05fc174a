// The rules that the API's hook calls and environment variable calls share.
import type * as z from 'zod';
import type { TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { NOT_FOUND } from '../v2-format.ts';
import { readJsonBody } from '../json-body.ts';

export const MAX_PAGE = 1000;

export function readValidBody<T>(context: TenantContext, schema: z.ZodType<T>): T {
  return readJsonBody(context, schema, { status: 422, title: (_field, problems) => problems });
}

export function noSuch(kind: string, { tenant, segments }: TenantContext): Refusal {
  return new Refusal({
    reason: 'api-not-found',
    status: 404,
    title: NOT_FOUND,
    cause: `${tenant.name} has no ${kind} ${quote(segments.id)}.`,
  });
}
