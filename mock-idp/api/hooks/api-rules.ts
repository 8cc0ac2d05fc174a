// The rules that the API's hook calls and environment variable calls share.
import type * as z from 'zod';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { readJsonBody } from '../json-body.ts';
import { listQuery, POSITION_PARAMETERS, warnOfUnknownParameters } from '../list-query.ts';
import { NOT_FOUND } from '../v2-format.ts';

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

/** The query of a list that takes only these filters and paging. Any other parameter gets a warning. */
export function hookListQuery(context: Context, filters: readonly string[]): URLSearchParams {
  const query = listQuery(context);
  const known = [...POSITION_PARAMETERS, ...filters];
  warnOfUnknownParameters(
    context,
    [...query.keys()].filter((name) => !known.includes(name)),
  );
  return query;
}
