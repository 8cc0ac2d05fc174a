import { type Allowance, checkRowSize, reserve } from './allowance.ts';
import { forgetOldest, removeRow, type Rows, setRow, weighRow } from './rows.ts';
import type { Row, Sandbox } from './sandbox.ts';

/** One party's view of a sandbox, at one moment. */
export interface PartyView {
  sandbox: Sandbox;
  /** Whose rows these are: `idp/hub`, `sp/expenses`. No party sees another's. */
  party: string;
  /** The sandbox's time, in milliseconds. */
  now: number;
  /** What the request may store. It is absent outside a request. */
  allowance?: Allowance;
}

/** Gives the view for rows that belong to the whole sandbox rather than to one party. */
export function sharedView({ sandbox, now, allowance }: PartyView): PartyView {
  return { sandbox, now, allowance, party: 'mock' };
}

export interface Table<T> {
  get(view: PartyView, key: string | null | undefined): T | undefined;
  /** Gets a row and removes it. Use it for single-use values such as codes. */
  take(view: PartyView, key: string | null | undefined): T | undefined;
  /** Throws a `Refusal` if the row is too large, or if it never expires and there is no room for it. */
  put(view: PartyView, key: string, value: T, ttlSeconds?: number): void;
  values(view: PartyView): T[];
  /** How many rows are stored, expired or not. */
  size(view: PartyView): number;
  /**
   * The newest write time, in the sandbox's milliseconds, of any unexpired row that was pushed out for lack of
   * room, or -Infinity. A missing row proves nothing about what happened at or before that time.
   */
  forgottenUpTo(view: PartyView): number;
  /** Removes the rows of every party. */
  clearEverywhere(sandbox: Sandbox): void;
}

/** A table that grows past this size drops its oldest rows, unless they never expire. */
export const MAX_ROWS = 20_000;
/** A table may overshoot by this many rows before it is trimmed, so that most writes stay cheap. */
const SPARE_ROWS = 1000;

/**
 * Names a kind of state inside the sandbox. Values must be plain data. A value that was read may be changed in
 * place, but one that never expires must be put again if it grows.
 * @example const codes = defineTable<CodeGrant>('oidc-codes', 600);
 */
export function defineTable<T>(name: string, defaultTtlSeconds = Infinity): Table<T> {
  const tableOf = (view: PartyView): string => `${view.party} ${name}`;
  const rowsOf = (view: PartyView): Rows | undefined => view.sandbox.tables.get(tableOf(view));
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- only `put` below writes these rows
  const valueOf = (row: Row): T => row.value as T;

  const get: Table<T>['get'] = (view, key) => {
    const rows = rowsOf(view);
    if (!key || !rows) return undefined;
    const row = rows.get(key);
    if (!row || row.expiresAt <= view.now) return undefined;
    hold(view, rows, key, row);
    return valueOf(row);
  };

  return {
    get,
    take(view, key) {
      const value = get(view, key);
      const rows = rowsOf(view);
      if (key && rows) removeRow(view.sandbox, rows, key);
      return value;
    },
    put(view, key, value, ttlSeconds = defaultTtlSeconds) {
      const { sandbox, now, allowance } = view;
      const table = tableOf(view);
      const rows = sandbox.tables.get(table) ?? new Map<string, Row>();
      const row = { value, expiresAt: now + ttlSeconds * 1000, writtenAt: now, bytes: weighRow(key, value) };
      const expires = ttlSeconds !== Infinity;
      if (expires) checkRowSize(name, key, value, row.bytes);
      else if (allowance) reserve(allowance, sandbox, row.bytes - (rows.get(key)?.bytes ?? 0));
      if (rows.size === 0) sandbox.tables.set(table, rows);
      setRow(sandbox, rows, key, row);
      hold(view, rows, key, row);
      if (expires && rows.size >= MAX_ROWS + SPARE_ROWS)
        forgetOldest(sandbox, table, now, () => rows.size <= MAX_ROWS);
    },
    size: (view) => rowsOf(view)?.size ?? 0,
    forgottenUpTo: (view) => view.sandbox.forgotten?.get(tableOf(view)) ?? -Infinity,
    clearEverywhere(sandbox) {
      for (const [table, rows] of sandbox.tables) {
        if (table.slice(table.indexOf(' ') + 1) !== name) continue;
        for (const key of rows.keys()) removeRow(sandbox, rows, key);
        sandbox.tables.delete(table);
      }
    },
    values: (view) =>
      [...(rowsOf(view)?.values() ?? [])].filter((row) => row.expiresAt > view.now).map(valueOf),
  };
}

function hold({ allowance }: PartyView, rows: Rows, key: string, { value, expiresAt }: Row): void {
  if (expiresAt !== Infinity && typeof value === 'object') allowance?.held.push([rows, key]);
}
