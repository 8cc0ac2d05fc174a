import * as z from 'zod';
import { tenantViews } from '../core/directory/tenant-view.ts';
import { keepUsedIds } from '../core/directory/used-ids.ts';
import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { unknownSandbox } from '../core/http/sandbox-choice.ts';
import { addSandbox, keepSandbox, removeSandbox } from '../core/sandbox/copies.ts';
import { SANDBOX_HEADER } from '../core/sandbox/sandbox-names.ts';
import { createSandbox, DEFAULT_SANDBOX, type Sandbox } from '../core/sandbox/sandbox.ts';
import { Refusal } from '../formats/refusal.ts';
import { disarmAll } from './faults/armed.ts';

const sandboxInput = z.object({ copy_of: z.string().optional() });

function makeSandbox(context: Context): Response {
  const { runtime } = context;
  // The first release ignored the body, so the body is checked only if it asks for a copy.
  const copy_of = context.body.includes('copy_of') ? readInput(context, sandboxInput).copy_of : undefined;
  const source = copy_of === undefined ? undefined : requireSandbox(context, copy_of);
  const sandbox = addSandbox(runtime.sandboxes, runtime.now(), source);
  disarmAll({ ...context, sandbox });
  return json(context, { id: sandbox.id }, 201);
}

function keep(context: Context): Response {
  const { runtime, sandbox } = context;
  if (sandbox.id === DEFAULT_SANDBOX) {
    throw new Refusal({
      reason: 'default-sandbox-unkeepable',
      title: 'The default sandbox cannot be kept',
      cause:
        'A kept sandbox revokes no token, and the default sandbox serves every request that names no sandbox.',
      fix: `Name another sandbox in the ${SANDBOX_HEADER} header.`,
    });
  }
  keepSandbox(runtime.sandboxes, sandbox, runtime.now());
  disarmAll(context);
  return reply(context, 204, null);
}

function requireSandbox({ runtime }: Context, id: string): Sandbox {
  const sandbox = runtime.sandboxes.get(id);
  if (!sandbox) throw unknownSandbox(id);
  return sandbox;
}

function deleteSandbox(context: Context): Response {
  const { id = '' } = context.segments;
  if (id === DEFAULT_SANDBOX) {
    throw new Refusal({
      reason: 'default-sandbox-undeletable',
      title: 'The default sandbox stays',
      cause: 'It cannot be deleted.',
      fix: 'Reset it instead.',
    });
  }
  removeSandbox(context.runtime.sandboxes, requireSandbox(context, id));
  return reply(context, 204, null);
}

function reset(context: Context): Response {
  const { runtime, sandbox } = context;
  const fresh = createSandbox(sandbox.id, runtime.now());
  // Step ids keep rising, so that a reader of the trace never mistakes a new step for one that it has already read.
  fresh.trace.count = sandbox.trace.count;
  // The copy has no allowance, because a reset must work when the mock is full.
  for (const view of tenantViews(context))
    keepUsedIds(view, { ...view, sandbox: fresh, allowance: undefined });
  if (sandbox.snapshot) runtime.sandboxes.delete(sandbox.snapshot);
  runtime.sandboxes.set(sandbox.id, fresh);
  return json(context, { id: sandbox.id });
}

const TEN_YEARS = 10 * 365 * 24 * 3600;
const clockInput = z.strictObject({ advance_seconds: z.number() });

function advanceClock(context: Context): Response {
  const { sandbox } = context;
  const offset = sandbox.clockOffsetMs + Math.round(readInput(context, clockInput).advance_seconds * 1000);
  if (Math.abs(offset) > TEN_YEARS * 1000) {
    throw new Refusal({
      reason: 'clock-out-of-range',
      title: 'Too far',
      cause: 'The clock can be moved by up to ten years in all.',
    });
  }
  sandbox.clockOffsetMs = offset;
  return readClock(context);
}

function readClock(context: Context): Response {
  const { clockOffsetMs } = context.sandbox;
  const now = new Date(context.runtime.now() + clockOffsetMs).toISOString();
  return json(context, { now, offset_seconds: clockOffsetMs / 1000 });
}

export const sandboxRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/sandboxes', anySandbox: true, resolve: makeSandbox },
  { methods: ['DELETE'], path: '/sandboxes/:id', anySandbox: true, resolve: deleteSandbox },
  { methods: ['POST'], path: '/keep', resolve: keep },
  { methods: ['POST'], path: '/reset', resolve: reset },
  { methods: ['GET'], path: '/clock', resolve: readClock },
  { methods: ['POST'], path: '/clock', resolve: advanceClock },
];
