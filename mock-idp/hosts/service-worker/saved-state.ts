// Everything that has to outlive the worker, which the browser stops when it is idle.
import * as z from 'zod';
import { reweighRow } from '../../core/sandbox/rows.ts';
import { createSandbox, DEFAULT_SANDBOX, type Sandbox } from '../../core/sandbox/sandbox.ts';
import { recountTrace, type Step } from '../../core/sandbox/trace.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { SigningKey } from '../../formats/signing-key.ts';
import type { StoredCookie } from './cookie-jar.ts';

/** Raise it when an older record would be misread, and convert that record in `readState`. */
const STATE_VERSION = 1;

export interface SavedState {
  version: typeof STATE_VERSION;
  sandboxes: Map<string, Sandbox>;
  keys: Map<string, SigningKey>;
  cookies: StoredCookie[];
}

const time = z.union([z.number(), z.literal(Infinity)]);
const publicJwk = z.looseObject({ kty: z.literal('RSA'), n: z.string(), e: z.string() });
const step = z.looseObject({
  id: z.number(),
  url: z.string(),
  received: z.string(),
  notes: z.array(z.any()),
});

// Sizes are counted afresh at each load, because the first release stored none.
const row = z
  .object({ value: z.unknown(), expiresAt: time, writtenAt: z.number().optional() })
  .transform((stored) => ({ ...stored, bytes: 0 }));

const sandbox = z.looseObject({
  id: z.string(),
  epoch: z.string(),
  secret: z.string(),
  clockOffsetMs: z.number(),
  usedAt: z.number(),
  tables: z.map(z.string(), z.map(z.string(), row)),
  forgotten: z.map(z.string(), z.number()).optional(),
  trace: z.looseObject({
    steps: z.array(z.custom<Step>((value) => step.safeParse(value).success)),
    size: z.number(),
    count: z.number(),
  }),
});

const savedState: z.ZodType<SavedState> = z.object({
  version: z.literal(STATE_VERSION),
  sandboxes: z
    .map(z.string(), sandbox.transform(withSizes))
    .refine((all) => all.has(DEFAULT_SANDBOX), 'has no default sandbox'),
  keys: z.map(
    z.string(),
    z.object({
      kid: z.string(),
      publicJwk,
      privateJwk: publicJwk.extend({ d: z.string() }),
      certificate: z.string(),
    }),
  ),
  cookies: z.array(z.object({ name: z.string(), value: z.string(), path: z.string(), expiresAt: time })),
});

function withSizes(stored: z.output<typeof sandbox>): Sandbox {
  const counted = { ...stored, bytes: { lasting: 0, expiring: 0 } };
  for (const rows of counted.tables.values()) for (const key of rows.keys()) reweighRow(counted, rows, key);
  recountTrace(counted.trace);
  return counted;
}

export function newState(): SavedState {
  const sandboxes = new Map([[DEFAULT_SANDBOX, createSandbox(DEFAULT_SANDBOX)]]);
  return { version: STATE_VERSION, sandboxes, keys: new Map(), cookies: [] };
}

/** Throws a `Refusal` for a record that is damaged, or that a later version wrote. */
export function readState(record: unknown): SavedState {
  const { data, error } = savedState.safeParse(record);
  if (data) return data;
  const version = z.object({ version: z.number() }).safeParse(record).data?.version ?? 0;
  if (version > STATE_VERSION) {
    throw unreadable(
      'saved-state-too-new',
      'The saved state is from a newer Launchpath',
      `This browser holds state of version ${version}, and this site reads version ${STATE_VERSION}.`,
      'Deploy the newer site again to keep it, or delete it.',
    );
  }
  const [issue] = error.issues;
  throw unreadable(
    'saved-state-damaged',
    'The saved state is damaged',
    `The record in this browser cannot be read (${issue?.path.join('.') || 'record'}: ${issue?.message}).`,
    'Delete it to start again.',
  );
}

function unreadable(reason: string, title: string, cause: string, fix: string): Refusal {
  const loss = 'Deleting it ends every session, and makes new signing keys.';
  return new Refusal({ reason, status: 503, code: 'unreadable_state', title, cause, fix: `${fix} ${loss}` });
}
