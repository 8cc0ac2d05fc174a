// What one request may store. Rows that never expire are refused when there is no room, and are never dropped.
import { Refusal } from '../../formats/refusal.ts';
import type { Rows } from './rows.ts';
import type { Sandbox } from './sandbox.ts';
import { MB, weigh } from './weigh.ts';

const MAX_EXPIRING_ROW_MB = 1;
const MAX_LASTING_MB = { sandbox: 40, mock: 48 };
/** A sandbox may keep this much even if its neighbours have filled the mock. */
const ASSURED_BYTES = 32 * 1024;

export interface Allowance {
  sandboxes: Map<string, Sandbox>;
  /** The bytes that the request may still add to rows that never expire, without another check. */
  reserved: number;
  /** The expiring rows that the request holds and may change in place. They are weighed again at its end. */
  held: [rows: Rows, key: string][];
}

/** Call this before rows that never expire grow by `growth` bytes. */
export function reserve(allowance: Allowance, sandbox: Sandbox, growth: number): void {
  if (growth <= 0) return;
  if (growth > allowance.reserved) {
    // One change may write several rows, such as a user and their identifiers. The first write reserves room for
    // the others, so that the change is not refused halfway.
    const wanted = 3 * growth + 4096;
    checkLastingRoom(allowance.sandboxes, sandbox, wanted);
    allowance.reserved = wanted;
  }
  allowance.reserved -= growth;
}

export function checkLastingRoom(sandboxes: Map<string, Sandbox>, { bytes }: Sandbox, wanted: number): void {
  if (bytes.lasting + wanted <= ASSURED_BYTES) return;
  if (bytes.lasting + wanted > MAX_LASTING_MB.sandbox * MB)
    throw noRoom(`${MAX_LASTING_MB.sandbox} MB for one sandbox`, 'Reset the sandbox');
  let total = wanted;
  for (const sandbox of sandboxes.values()) total += sandbox.bytes.lasting;
  if (total > MAX_LASTING_MB.mock * MB)
    throw noRoom(
      `${MAX_LASTING_MB.mock} MB for all sandboxes`,
      'Delete or reset the sandboxes that are done',
    );
}

function noRoom(limit: string, fix: string): Refusal {
  return new Refusal({
    reason: 'storage-full',
    status: 409,
    title: `The limit of ${limit} is reached`,
    cause: 'Users, hooks, hook logs and other records that never expire leave no room for this change.',
    fix: `${fix}, or put users and hooks in the config.`,
  });
}

/** Catches what no parameter's limit covers, such as the ID inside a SAML request. */
export function checkRowSize(table: string, key: string, value: unknown, bytes: number): void {
  // A row that is one text holds a message that the mock wrote itself.
  if (bytes <= MAX_EXPIRING_ROW_MB * MB || typeof value === 'string') return;
  const field = weigh(key) > bytes / 2 ? 'id' : largestField(value, bytes);
  throw new Refusal({
    reason: 'record-too-large',
    status: 413,
    title: `The ${field} is too large to keep: the limit of a record is ${MAX_EXPIRING_ROW_MB} MB`,
    cause: `The record for "${table}" would take ${bytes} bytes, at two bytes for each character.`,
    fix: 'Send a shorter value.',
  });
}

/** Names the innermost field that makes up most of a value. */
function largestField(value: unknown, bytes: number, name = 'request'): string {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return name;
  const found = Object.entries(value).find(([, field]) => weigh(field) > bytes / 2);
  return found ? largestField(found[1], bytes, found[0].slice(0, 100)) : name;
}
