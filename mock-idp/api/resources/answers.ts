// Answers with one item or a list of items, in the format of each API version.
import type { TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { v1Success } from '../envelope.ts';
import { warnOfUnknownParameters } from '../list-query.ts';
import { v1Page, v2Page } from '../paging.ts';
import { presenter, type Resource } from './resource.ts';
import { search } from './search.ts';

export function v1List<T>(context: TenantContext, resource: Resource<T>, all: T[]): Response {
  const present = presenter(context, resource, resource.listed);
  const { items, pagination } = v1Page(context, search(context, resource, all));
  return v1Success(context, items.map(present), { pagination });
}

export function v2List<T>(
  context: TenantContext,
  resource: Resource<T>,
  all: T[],
  maxLimit: number,
  defaultLimit?: number,
): Response {
  const present = presenter(context, resource, resource.listed);
  return json(context, v2Page(context, search(context, resource, all), maxLimit, defaultLimit).map(present));
}

export function v1Item<T>(context: TenantContext, resource: Resource<T>, item: T): Response {
  return v1Success(context, presentAll(context, resource, [item]));
}

export function v2Item<T>(context: TenantContext, resource: Resource<T>, item: T): Response {
  return json(context, presentAll(context, resource, [item])[0]);
}

/** For a call that has no filters and no pages. */
export function presentAll<T>(context: TenantContext, resource: Resource<T>, items: T[]): object[] {
  warnOfParametersBesides(context, ['fields', ...(resource.flags ?? [])]);
  return items.map(presenter(context, resource));
}

export function warnOfParametersBesides(context: TenantContext, known: string[]): void {
  const names = [...context.url.searchParams.keys()];
  warnOfUnknownParameters(
    context,
    names.filter((name) => !known.includes(name)),
  );
}
