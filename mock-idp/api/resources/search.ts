// Filters and sorts a list as its query asks.
import * as z from 'zod';
import type { TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { listQuery, POSITION_PARAMETERS, warnOfUnknownParameters } from '../list-query.ts';
import { checkFieldNames, fieldOf, splitList, type Resource } from './resource.ts';
import { fits } from './wildcard.ts';

type Test<T> = (item: T) => boolean;

const TIME_BOUND = /^(?:(created|updated|last_login)_)?(since|until)$/;
const isoInstant = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

export function search<T>(context: TenantContext, resource: Resource<T>, items: T[]): T[] {
  const notFilters = [...POSITION_PARAMETERS, 'sort', 'fields', ...(resource.flags ?? [])];
  const tests: Test<T>[] = [];
  const unknown: string[] = [];
  for (const [name, value] of listQuery(context)) {
    if (notFilters.includes(name)) continue;
    const test =
      resource.filter?.(name, value, context) ??
      timeTest(context, resource, name, value) ??
      fieldTest(context, resource, name, value);
    if (test) tests.push(test);
    else unknown.push(name);
  }
  warnOfUnknownParameters(context, unknown);
  const found = items.filter((item) => tests.every((test) => test(item)));
  return found.sort(ordering(context, resource));
}

function fieldTest<T>(
  context: TenantContext,
  resource: Resource<T>,
  name: string,
  pattern: string,
): Test<T> | undefined {
  const field = fieldOf(resource, name);
  return field && ((item) => fits(pattern, field(item, context)));
}

function timeTest<T>(
  context: TenantContext,
  resource: Resource<T>,
  name: string,
  text: string,
): Test<T> | undefined {
  const [, event = 'created', side] = TIME_BOUND.exec(name) ?? [];
  const field = fieldOf(resource, event === 'last_login' ? event : `${event}_at`);
  if (!side || !field) return undefined;
  if (!text) return () => true;
  const bound = readInstant(name, text);
  return (item) => {
    const value = field(item, context);
    if (typeof value !== 'string') return false;
    return side === 'since' ? Date.parse(value) >= bound : Date.parse(value) <= bound;
  };
}

function readInstant(name: string, text: string): number {
  // The plus of an offset arrives as a space when the caller did not encode it.
  const instant = text.replace(/ (?=\d\d:\d\d$)/, '+');
  if (isoInstant.safeParse(instant).success) return Date.parse(instant);
  throw new Refusal({
    reason: 'api-invalid-time',
    title: `${name} must be an ISO 8601 timestamp`,
    cause: `"${name}" is ${quote(text)}; expected a time such as "2025-01-31T12:00:00Z".`,
  });
}

/** Orders by a parameter such as `sort=+lastname,-id`. Ties, and lists with no `sort`, are ordered by id. */
function ordering<T>(context: TenantContext, resource: Resource<T>): (one: T, other: T) => number {
  const keys = [...splitList(listQuery(context).get('sort')), 'id'].map((key) => ({
    name: key.replace(/^[+-]/, ''),
    direction: key.startsWith('-') ? -1 : 1,
  }));
  checkFieldNames(
    context,
    resource,
    keys.map(({ name }) => name),
    'sort',
  );
  return (one, other) => {
    for (const { name, direction } of keys) {
      const field = resource.fields[name];
      const order = compare(field?.(one, context), field?.(other, context));
      if (order !== 0) return order * direction;
    }
    return 0;
  };
}

function compare(one: unknown, other: unknown): number {
  if (typeof one === 'number' && typeof other === 'number') return one - other;
  return textOf(one).localeCompare(textOf(other), 'en');
}

function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
