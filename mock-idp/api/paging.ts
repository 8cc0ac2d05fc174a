// Version 1 puts paging cursors in the envelope. Version 2 takes `limit`, `page` or `cursor`, and describes
// the page in headers.
import { base64url } from 'jose';
import type { Context } from '../core/http/context.ts';
import { reachedBase } from '../core/http/reached-base.ts';
import { quote, Refusal } from '../formats/refusal.ts';

const V1_PAGE_SIZE = 50;
const PAGING_PARAMETERS = ['page', 'cursor', 'before_cursor', 'after_cursor'];

interface Position {
  limit: number;
  page: number;
}

interface Page<T> extends Position {
  items: T[];
  pages: number;
  before: string | null;
  after: string | null;
}

export function v1Page<T>(context: Context, all: T[]): { items: T[]; pagination: object } {
  const query = context.url.searchParams;
  const cursor = query.get('after_cursor') || query.get('before_cursor');
  const { items, before, after } = cut(all, readPosition(query, cursor, V1_PAGE_SIZE));
  const pagination = {
    before_cursor: before,
    after_cursor: after,
    previous_link: before && linkTo(context, 'before_cursor', before),
    next_link: after && linkTo(context, 'after_cursor', after),
  };
  return { items, pagination };
}

/** The page that the query asks for. Its headers go on whichever response is sent. */
export function v2Page<T>(context: Context, all: T[], maxLimit: number): T[] {
  const query = context.url.searchParams;
  const { items, limit, page, pages, before, after } = cut(
    all,
    readPosition(query, query.get('cursor'), maxLimit),
  );
  const link = (rel: string, cursor: string | null): string[] =>
    cursor ? [`<${linkTo(context, 'cursor', cursor)}>; rel="${rel}"`] : [];
  const links = [
    link('first', cursorOf({ limit, page: 1 })),
    link('prev', before),
    link('next', after),
    link('last', cursorOf({ limit, page: pages })),
  ];
  const headers = {
    'Current-Page': page,
    'Page-Items': items.length,
    'Total-Count': all.length,
    'Total-Pages': pages,
    Link: links.flat().join(', '),
    'Before-Cursor': before,
    'After-Cursor': after,
  };
  for (const [name, value] of Object.entries(headers))
    if (value !== null) context.headers.push([name, String(value)]);
  return items;
}

function cut<T>(all: T[], { limit, page }: Position): Page<T> {
  const pages = Math.max(1, Math.ceil(all.length / limit));
  return {
    limit,
    page,
    pages,
    items: all.slice((page - 1) * limit, page * limit),
    before: page > 1 ? cursorOf({ limit, page: Math.min(page - 1, pages) }) : null,
    after: page < pages ? cursorOf({ limit, page: page + 1 }) : null,
  };
}

function readPosition(query: URLSearchParams, cursor: string | null, maxLimit: number): Position {
  const source = cursor ? readCursor(cursor) : query;
  return {
    limit: Math.min(readCount(source, 'limit') ?? maxLimit, maxLimit),
    page: readCount(source, 'page') ?? 1,
  };
}

function readCount(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (!text) return undefined;
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new Refusal({
    reason: 'api-invalid-count',
    title: `${name} must be a positive integer`,
    cause: `"${name}" is ${quote(text)}; expected a whole number from 1.`,
  });
}

function cursorOf({ limit, page }: Position): string {
  return base64url.encode(`limit=${limit}&page=${page}`);
}

function readCursor(cursor: string): URLSearchParams {
  try {
    const position = new URLSearchParams(new TextDecoder().decode(base64url.decode(cursor)));
    if (position.has('page')) return position;
  } catch {
    // Refused below, like any other text that is not a cursor.
  }
  throw new Refusal({
    reason: 'api-invalid-cursor',
    title: 'Invalid cursor',
    cause: `${quote(cursor)} is not a cursor of this API.`,
    fix: 'Send back the cursor of an earlier answer unchanged.',
  });
}

function linkTo(context: Context, name: string, cursor: string): string {
  const query = new URLSearchParams(context.url.searchParams);
  for (const parameter of PAGING_PARAMETERS) query.delete(parameter);
  query.set(name, cursor);
  return new URL(`${reachedBase(context)}${context.path}?${query.toString()}`).href;
}
