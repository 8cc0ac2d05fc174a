import type { Row, Sandbox } from './sandbox.ts';

/** One party's view of a sandbox, at one moment. */
export interface PartyView {
  sandbox: Sandbox;
  /** Whose rows these are: `idp/hub`, `sp/expenses`. No party sees another's. */
  party: string;
  /** The sandbox's time, in milliseconds. */
  now: number;
}

/** Gives the view for rows that belong to the whole sandbox rather than to one party. */
export function sharedView({ sandbox, now }: PartyView): PartyView {
  return { sandbox, now, party: 'mock' };
}

export interface Table<T> {
  get(view: PartyView, key: string | null | undefined): T | undefined;
  /** Gets a row and removes it. Use it for single-use values such as codes. */
  take(view: PartyView, key: string | null | undefined): T | undefined;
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
 * Names a kind of state inside the sandbox. Values must be plain data; one that was read may be changed in place.
 * @example const codes = defineTable<CodeGrant>('oidc-codes', 600);
 */
export function defineTable<T>(name: string, defaultTtlSeconds = Infinity): Table<T> {
  const rowsOf = (view: PartyView): Map<string, Row> | undefined =>
    view.sandbox.tables.get(`${view.party} ${name}`);
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- only `put` below writes these rows
  const valueOf = (row: Row): T => row.value as T;

  const get: Table<T>['get'] = (view, key) => {
    const row = key ? rowsOf(view)?.get(key) : undefined;
    return row && row.expiresAt > view.now ? valueOf(row) : undefined;
  };

  return {
    get,
    take(view, key) {
      const value = get(view, key);
      if (key) rowsOf(view)?.delete(key);
      return value;
    },
    put(view, key, value, ttlSeconds = defaultTtlSeconds) {
      let rows = rowsOf(view);
      if (!rows) view.sandbox.tables.set(`${view.party} ${name}`, (rows = new Map<string, Row>()));
      const expires = ttlSeconds !== Infinity;
      // A row that is written again counts as the newest.
      if (expires) rows.delete(key);
      rows.set(key, { value, expiresAt: view.now + ttlSeconds * 1000, writtenAt: view.now });
      if (expires && rows.size >= MAX_ROWS + SPARE_ROWS) trim(view, `${view.party} ${name}`, rows);
    },
    size: (view) => rowsOf(view)?.size ?? 0,
    forgottenUpTo: (view) => view.sandbox.forgotten?.get(`${view.party} ${name}`) ?? -Infinity,
    clearEverywhere({ tables }) {
      for (const key of tables.keys()) if (key.slice(key.indexOf(' ') + 1) === name) tables.delete(key);
    },
    values: (view) =>
      [...(rowsOf(view)?.values() ?? [])].filter((row) => row.expiresAt > view.now).map(valueOf),
  };
}

export function dropExpired(rows: Map<string, Row>, now: number): void {
  for (const [key, { expiresAt }] of rows) if (expiresAt <= now) rows.delete(key);
}

function trim({ sandbox, now }: PartyView, table: string, rows: Map<string, Row>): void {
  dropExpired(rows, now);
  for (const [key, { expiresAt, writtenAt = now }] of rows) {
    if (rows.size <= MAX_ROWS) return;
    if (expiresAt === Infinity) continue;
    rows.delete(key);
    sandbox.forgotten ??= new Map();
    sandbox.forgotten.set(table, Math.max(writtenAt, sandbox.forgotten.get(table) ?? -Infinity));
  }
}
