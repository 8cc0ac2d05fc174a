// Version 1 puts paging cursors in the envelope. Version 2 takes `limit`, `page` or `cursor`, and describes
// the page in headers.
import type { Context, TenantContext } from '../core/http/context.ts';
import { reachedBase } from '../core/http/reached-base.ts';
import { warn } from '../core/http/refusals.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { listQuery, POSITION_PARAMETERS, readCursor, writeCursor } from './list-query.ts';

const V1_PAGE_SIZE = 50;

interface Page<T> {
  items: T[];
  page: number;
  pages: number;
  /** The cursors of other pages. */
  first: string;
  before: string | null;
  after: string | null;
  last: string;
}

export function v1Page<T>(context: TenantContext, all: T[]): { items: T[]; pagination: object } {
  const { items, before, after } = cut(context, all, V1_PAGE_SIZE, V1_PAGE_SIZE);
  const pagination = {
    before_cursor: before,
    after_cursor: after,
    previous_link: before && linkTo(context, 'before_cursor', before),
    next_link: after && linkTo(context, 'after_cursor', after),
  };
  return { items, pagination };
}

/** The page that the query asks for. Its headers go on whichever response is sent. */
export function v2Page<T>(context: TenantContext, all: T[], maxLimit: number, defaultLimit = maxLimit): T[] {
  checkCursorStandsAlone(context);
  const { items, page, pages, first, before, after, last } = cut(context, all, maxLimit, defaultLimit);
  const link = (rel: string, cursor: string | null): string[] =>
    cursor ? [`<${linkTo(context, 'cursor', cursor)}>; rel="${rel}"`] : [];
  const links = [link('first', first), link('prev', before), link('next', after), link('last', last)];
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

/** OneLogin is known to refuse this for its role lists. What its other lists do is not known. */
function checkCursorStandsAlone(context: Context): void {
  const sent = POSITION_PARAMETERS.filter((name) => context.url.searchParams.get(name));
  if (sent.length === 0 || !readCursor(context)) return;
  const cause = `The request has a cursor together with ${quoteAll(sent)}.`;
  const fix = 'Send the cursor without "limit" and "page", since it holds both.';
  if (context.path.startsWith('/api/2/roles'))
    throw new Refusal({
      reason: 'api-cursor-with-position',
      title: 'cursor cannot be combined with limit or page',
      cause,
      fix,
    });
  warn(context, `${cause} OneLogin refuses that for roles, and may refuse it for ${context.path}. ${fix}`);
}

function cut<T>(context: TenantContext, all: T[], maxLimit: number, defaultLimit: number): Page<T> {
  const query = listQuery(context);
  warnOfOverruledParameters(context, query);
  const limit = Math.min(readCount(query, 'limit') ?? defaultLimit, maxLimit);
  const page = readCount(query, 'page') ?? 1;
  const pages = Math.max(1, Math.ceil(all.length / limit));
  context.runtime.seams.api.beforePage(context, page, pages);
  const cursorOf = (target: number): string =>
    writeCursor(new URLSearchParams([['limit', `${limit}`], ['page', `${target}`], ...selection(query)]));
  return {
    items: all.slice((page - 1) * limit, page * limit),
    page,
    pages,
    first: cursorOf(1),
    before: page > 1 ? cursorOf(Math.min(page - 1, pages)) : null,
    after: page < pages ? cursorOf(page + 1) : null,
    last: cursorOf(pages),
  };
}

/** The parameters that stay the same from page to page: the filters, `sort` and `fields`. */
function selection(query: URLSearchParams): [string, string][] {
  return [...query].filter(([name]) => !POSITION_PARAMETERS.includes(name));
}

function warnOfOverruledParameters(context: Context, query: URLSearchParams): void {
  for (const [name, value] of selection(context.url.searchParams))
    if (query.has(name) && !query.getAll(name).includes(value))
      warn(
        context,
        `${quote(name)} is ${quote(value)} in the request and ${quote(query.get(name))} in its cursor, and the cursor's value was used. To change it, start again without a cursor.`,
      );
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

function linkTo(context: Context, name: string, cursor: string): string {
  const repeated = new URLSearchParams(selection(listQuery(context))).toString();
  const query = [repeated, `${name}=${cursor}`].filter(Boolean).join('&');
  return new URL(`${reachedBase(context)}${context.path}?${query}`).href;
}
