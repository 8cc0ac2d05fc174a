// Bounds what all sandboxes together keep in traces and expiring rows. The largest sandbox loses its oldest
// data first, from its trace or its largest table, so a flood of requests in one sandbox spares the others.
import { forgetOldest, type Rows } from './rows.ts';
import type { Sandbox } from './sandbox.ts';
import { trimTrace } from './trace.ts';
import { BYTES_PER_CHARACTER, MB } from './weigh.ts';

export const MAX_PASSING_BYTES = 80 * MB;
/** More is freed than is needed, so that most requests have nothing to free. */
const SPARE_BYTES = 2 * MB;
/** The part of a trace or table that goes at one time. */
const PORTION = 1 / 8;

function passingBytes({ bytes, trace }: Sandbox): number {
  return bytes.expiring + trace.size * BYTES_PER_CHARACTER;
}

/** `now` is the host's time. */
export function makeRoom(sandboxes: Map<string, Sandbox>, now: number): void {
  let total = 0;
  for (const sandbox of sandboxes.values()) total += passingBytes(sandbox);
  if (total <= MAX_PASSING_BYTES) return;
  const all = [...sandboxes.values()];
  while (total > MAX_PASSING_BYTES - SPARE_BYTES) {
    const largest = all.reduce((one, other) => (passingBytes(other) > passingBytes(one) ? other : one));
    const before = passingBytes(largest);
    shed(largest, now + largest.clockOffsetMs);
    if (passingBytes(largest) === before) return;
    total -= before - passingBytes(largest);
  }
}

function shed(sandbox: Sandbox, now: number): void {
  const { trace, tables, bytes } = sandbox;
  let largest: string | undefined;
  let most = trace.size * BYTES_PER_CHARACTER;
  for (const [table, rows] of tables) {
    const held = expiringBytes(rows);
    if (held > most) [largest, most] = [table, held];
  }
  if (largest === undefined) return trimTrace(trace, trace.size * (1 - PORTION));
  const goal = bytes.expiring - most * PORTION;
  forgetOldest(sandbox, largest, now, () => bytes.expiring <= goal);
}

function expiringBytes(rows: Rows): number {
  let total = 0;
  for (const { expiresAt, bytes } of rows.values()) if (expiresAt !== Infinity) total += bytes;
  return total;
}
