// A resource is described as a table of fields, so that filters, `sort` and `fields` work alike for every
// resource.
import type { TenantContext } from '../../core/http/context.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { isV1 } from '../envelope.ts';
import { listQuery } from '../list-query.ts';
import { NOT_FOUND, UnknownFields } from '../v2-format.ts';

export type Field<T> = (item: T, context: TenantContext) => unknown;
export type Fields<T> = Record<string, Field<T>>;

/** Turns a query parameter into a predicate. It returns undefined for a parameter that it does not know. */
export type Filter<T> = (
  name: string,
  value: string,
  context: TenantContext,
) => ((item: T) => boolean) | undefined;

export interface Resource<T> {
  name: string;
  fields: Fields<T>;
  /** What a list shows when the query names no `fields`. The default is all of them. */
  listed?: string[];
  /** For parameters that do more than match the field of their name. */
  filter?: Filter<T>;
  /** Parameters that the route reads itself, to choose the items that it lists. */
  flags?: string[];
}

export function fieldOf<T>({ fields }: Resource<T>, name: string): Field<T> | undefined {
  return Object.hasOwn(fields, name) ? fields[name] : undefined;
}

export function splitList(text: string | null): string[] {
  return (text ?? '')
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean);
}

/** Returns a function that shows an item with the `fields` that the query names. The `id` is always included. */
export function presenter<T>(
  context: TenantContext,
  resource: Resource<T>,
  defaults = Object.keys(resource.fields),
): (item: T) => object {
  const asked = splitList(listQuery(context).get('fields'));
  checkFieldNames(context, resource, asked, 'display');
  const names = asked.length > 0 ? ['id', ...asked] : defaults;
  return (item) => pickFields(context, resource, item, names);
}

export function pickFields<T>(
  context: TenantContext,
  { fields }: Resource<T>,
  item: T,
  names: string[],
): object {
  return Object.fromEntries(names.map((name) => [name, fields[name]?.(item, context) ?? null]));
}

export function checkFieldNames<T>(
  context: TenantContext,
  resource: Resource<T>,
  names: string[],
  use: 'display' | 'sort',
): void {
  const unknown = names.filter((name) => !fieldOf(resource, name));
  if (unknown.length === 0) return;
  throw new UnknownFields(unknown, {
    reason: 'api-unknown-fields',
    status: isV1(context) ? 400 : 422,
    title: `Invalid ${use} field(s) for ${resource.name}: ${unknown.join(', ')}`,
    cause: `${resource.name} has no field ${quoteAll(unknown)}.`,
    fix: `Use some of ${Object.keys(resource.fields).join(', ')}.`,
  });
}

/** The item that the path's `:id` names. */
export function requireById<T extends { id: number }>(context: TenantContext, noun: string, items: T[]): T {
  const { id } = context.segments;
  const item = items.find((each) => String(each.id) === id);
  if (item) return item;
  throw new Refusal({
    reason: 'api-not-found',
    status: 404,
    title: NOT_FOUND,
    cause: `${context.tenant.name} has no ${noun} with the id ${quote(id)}.`,
    fix: `Use one of its ${noun} ids: ${quoteAll(items.map((each) => each.id))}.`,
  });
}

/** Fields that OneLogin always sends, and that nothing in the mock can set. */
export function unset(...names: string[]): Fields<unknown> {
  return Object.fromEntries(names.map((name) => [name, (): null => null]));
}
