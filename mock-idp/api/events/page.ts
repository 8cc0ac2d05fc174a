// Events arrive and are dropped while a collector pages, so a cursor names the event next to its page, not an offset.
import type { TenantEvent } from '../../core/events/event.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { reachedBase } from '../../core/http/reached-base.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { listQuery, readCursor, writeCursor } from '../list-query.ts';

const PAGE_SIZE = 50;

/** The cursor's parameter that says where its page lies. `after_12_1700000000000` is after event 12, of that time. */
export const EDGE = 'edge';

type Side = 'before' | 'after';
type Place = Pick<TenantEvent, 'id' | 'at'>;
type Order = (one: Place, other: Place) => number;

export function pageOfEvents(
  context: TenantContext,
  found: TenantEvent[],
): { items: TenantEvent[]; pagination: object } {
  const query = listQuery(context);
  const [order, limit, edge] = [readOrder(query), readLimit(query), readEdge(context)];
  const all = found.toSorted(order);
  const countBefore = (place: Place): number => all.filter((event) => order(event, place) < 0).length;
  const countUpTo = (place: Place): number => all.filter((event) => order(event, place) <= 0).length;
  const end = edge?.side === 'before' ? countBefore(edge) : (edge ? countUpTo(edge) : 0) + limit;
  const start = Math.max(0, end - limit);
  const items = all.slice(start, end);
  const page = edge?.page ?? 1;
  context.runtime.seams.api.beforePage(
    context,
    page,
    page + Math.ceil(Math.max(0, all.length - end) / limit),
  );

  const selection = [...query].filter(([name]) => name !== 'page' && name !== EDGE);
  const cursorAt = (side: Side, { id, at }: Place): string => {
    const next = side === 'after' ? page + 1 : Math.max(1, page - 1);
    return writeCursor(
      new URLSearchParams([['page', `${next}`], [EDGE, `${side}_${id}_${at}`], ...selection]),
    );
  };
  const linkTo = (name: string, cursor: string): string =>
    `${reachedBase(context)}${context.path}?${new URLSearchParams([...selection, [name, cursor]])}`;
  const [first, last] = [items.at(0), items.at(-1)];
  const before = first && start > 0 ? cursorAt('before', first) : null;
  const after = last && end < all.length ? cursorAt('after', last) : null;
  const pagination = {
    before_cursor: before,
    after_cursor: after,
    previous_link: before && linkTo('before_cursor', before),
    next_link: after && linkTo('after_cursor', after),
  };
  return { items, pagination };
}

function readOrder(query: URLSearchParams): Order {
  const sort = query.get('sort')?.trim() || 'id';
  const [, sign, field] = /^([+-]?)(id|created_at)$/.exec(sort) ?? [];
  if (!field)
    throw new Refusal({
      reason: 'api-unknown-sort',
      title: 'sort must be id or created_at',
      cause: `"sort" is ${quote(sort)}; expected "id" or "created_at", with or without "+" or "-" before it.`,
    });
  return (one, other) =>
    (sign === '-' ? -1 : 1) * ((field === 'created_at' && one.at - other.at) || one.id - other.id);
}

function readLimit(query: URLSearchParams): number {
  const limit = query.get('limit') || `${PAGE_SIZE}`;
  if (/^[1-9]\d*$/.test(limit)) return Math.min(Number(limit), PAGE_SIZE);
  throw new Refusal({
    reason: 'api-invalid-count',
    title: 'limit must be a positive integer',
    cause: `"limit" is ${quote(limit)}; expected a whole number from 1.`,
  });
}

function readEdge(context: TenantContext): (Place & { side: Side; page: number }) | undefined {
  const cursor = readCursor(context);
  if (!cursor) return undefined;
  const [, side, id, at] = /^(before|after)_(\d+)_(-?[\d.]+)$/.exec(cursor.get(EDGE) ?? '') ?? [];
  if (side === 'before' || side === 'after')
    return { side, id: Number(id), at: Number(at), page: Number(cursor.get('page')) || 1 };
  throw new Refusal({
    reason: 'api-invalid-cursor',
    title: 'Invalid cursor',
    cause: 'The cursor did not come from the list of events.',
    fix: 'Send back the cursor of an earlier answer of this call unchanged.',
  });
}
