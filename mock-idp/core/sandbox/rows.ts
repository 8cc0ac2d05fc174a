// Every change to a table's rows goes through this file, which keeps the sandbox's count of bytes true.
import type { Row, Sandbox } from './sandbox.ts';
import { detach, weigh } from './weigh.ts';

export type Rows = Map<string, Row>;

/** The row's own object, and its place in the map. */
const ROW_BYTES = 140;

export function weighRow(key: string, value: unknown): number {
  return ROW_BYTES + weigh(key) + weigh(value);
}

function count({ bytes }: Sandbox, row: Row, change: number): void {
  bytes[row.expiresAt === Infinity ? 'lasting' : 'expiring'] += change;
}

export function setRow(sandbox: Sandbox, rows: Rows, key: string, row: Row): void {
  const before = rows.get(key);
  if (before) count(sandbox, before, -before.bytes);
  // An expiring row that is written again counts as the newest.
  if (before && row.expiresAt !== Infinity) rows.delete(key);
  row.value = detach(row.value);
  rows.set(detach(key), row);
  count(sandbox, row, row.bytes);
}

export function removeRow(sandbox: Sandbox, rows: Rows, key: string): void {
  const row = rows.get(key);
  if (!row) return;
  rows.delete(key);
  count(sandbox, row, -row.bytes);
}

/** Counts a row again, because its value may have been changed in place. */
export function reweighRow(sandbox: Sandbox, rows: Rows, key: string): void {
  const row = rows.get(key);
  if (!row) return;
  const bytes = weighRow(key, row.value);
  count(sandbox, row, bytes - row.bytes);
  row.bytes = bytes;
}

export function dropExpired(sandbox: Sandbox, rows: Rows, now: number): void {
  for (const [key, { expiresAt }] of rows) if (expiresAt <= now) removeRow(sandbox, rows, key);
}

/** Removes a table's expired rows, and then the expiring rows that were written longest ago, until `isEnough`. */
export function forgetOldest(sandbox: Sandbox, table: string, now: number, isEnough: () => boolean): void {
  const rows = sandbox.tables.get(table);
  if (!rows) return;
  dropExpired(sandbox, rows, now);
  for (const [key, { expiresAt, writtenAt = now }] of rows) {
    if (isEnough()) return;
    if (expiresAt === Infinity) continue;
    removeRow(sandbox, rows, key);
    sandbox.forgotten ??= new Map();
    sandbox.forgotten.set(table, Math.max(writtenAt, sandbox.forgotten.get(table) ?? -Infinity));
  }
}
