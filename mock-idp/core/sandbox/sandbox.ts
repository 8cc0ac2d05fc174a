import { randomText } from '../../formats/random.ts';
import type { Trace } from './trace.ts';

export const DEFAULT_SANDBOX = 'default';

export interface Row {
  value: unknown;
  expiresAt: number;
  /** By the sandbox's clock. Absent in the rows that the first release stored. */
  writtenAt?: number;
  /** What the row takes in memory, by the estimate of `weigh.ts`. */
  bytes: number;
}

/** Everything that changes, as one value that `structuredClone` can copy. */
export interface Sandbox {
  id: string;
  /** New at each reset. Tokens are bound to it, so none outlives the state that issued it. */
  epoch: string;
  /** Seals the tokens that the mock does not store. */
  secret: string;
  clockOffsetMs: number;
  /** When a request last used this sandbox, by the host's clock. */
  usedAt: number;
  tables: Map<string, Map<string, Row>>;
  /** The sums of the rows' `bytes`, for the rows that never expire and for the rest. */
  bytes: { lasting: number; expiring: number };
  /** For each table that has lost an unexpired row, the newest `writtenAt` among those rows. */
  forgotten?: Map<string, number>;
  /** Set once the sandbox is kept: the id of a copy from that moment, which no request changes. */
  snapshot?: string;
  trace: Trace;
}

export function createSandbox(id: string, usedAt = 0): Sandbox {
  return {
    id,
    epoch: randomText(8),
    secret: randomText(32),
    clockOffsetMs: 0,
    usedAt,
    tables: new Map(),
    bytes: { lasting: 0, expiring: 0 },
    trace: { steps: [], size: 0, count: 0 },
  };
}
