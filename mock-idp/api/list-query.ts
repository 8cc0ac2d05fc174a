// The query of a list call. A cursor is a query too: it holds the page, the page size and every other
// parameter of the call that it came from.
import type { Context } from '../core/http/context.ts';
import { warn } from '../core/http/refusals.ts';
import { fromBase64 } from '../formats/base64.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { isV1 } from './envelope.ts';

export const POSITION_PARAMETERS = ['limit', 'page'];

function cursorParameters(context: Context): string[] {
  return isV1(context) ? ['after_cursor', 'before_cursor'] : ['cursor'];
}

/** The parameters inside the request's cursor, or undefined if the request has no cursor. */
export function readCursor(context: Context): URLSearchParams | undefined {
  const cursor = cursorParameters(context)
    .map((name) => context.url.searchParams.get(name))
    .find(Boolean);
  if (!cursor) return undefined;
  try {
    const carried = new URLSearchParams(new TextDecoder().decode(fromBase64(cursor)));
    if (carried.has('page')) return carried;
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

/**
 * OneLogin's Python SDK decodes a cursor, so it has to be padded standard base64. The base64 of an encoded
 * query never holds a `+` or a `/`, so a cursor also survives in a URL without being escaped.
 */
export function writeCursor(query: URLSearchParams): string {
  return btoa(query.toString());
}

/** The request's parameters, with those of its cursor laid over them. Read a list's filters from this. */
export function listQuery(context: Context): URLSearchParams {
  const carried = readCursor(context) ?? new URLSearchParams();
  const replaced = [...cursorParameters(context), ...carried.keys()];
  const sent = [...context.url.searchParams].filter(([name]) => !replaced.includes(name));
  return new URLSearchParams([...carried, ...sent]);
}

/** Reads `true` or `false` in any letter case, since Python's clients send `False`. */
export function readFlag(context: Context, name: string): boolean | undefined {
  const text = listQuery(context).get(name);
  if (!text) return undefined;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  warn(context, `${context.path} ignored "${name}", which is ${quote(text)}. Send "true" or "false".`);
  return undefined;
}

export function warnOfUnknownParameters(context: Context, names: string[]): void {
  if (names.length === 0) return;
  warn(
    context,
    `The mock does not know ${quoteAll([...new Set(names)])} as a parameter of ${context.path}, and ignored it. Check the name against docs/reference/api.md.`,
  );
}
