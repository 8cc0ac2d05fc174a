import * as z from 'zod';
import { randomHex } from '../directory/random.ts';
import { createSandbox, DEFAULT_SANDBOX } from '../directory/sandbox.ts';
import type { Context, Route } from '../http/context.ts';
import { json, reply } from '../http/replies.ts';
import { faultRoutes } from './fault-routes.ts';
import { readInput } from './input.ts';
import { keyRoutes } from './key-routes.ts';
import { mfaRoutes } from './mfa-routes.ts';
import { unknownSandbox } from './sandbox-choice.ts';
import { simulationRoutes } from './simulation-routes.ts';

function addSandbox(context: Context): Response {
  const id = randomHex(16);
  context.runtime.sandboxes.set(id, createSandbox(id));
  return json(context, { id }, 201);
}

function deleteSandbox(context: Context): Response {
  const { id = '' } = context.segments;
  if (id === DEFAULT_SANDBOX || !context.runtime.sandboxes.delete(id)) throw unknownSandbox(id);
  return reply(context, 204, null);
}

function reset(context: Context): Response {
  const { id } = context.sandbox;
  context.runtime.sandboxes.set(id, createSandbox(id));
  return json(context, { id });
}

const TEN_YEARS = 10 * 365 * 24 * 3600;
const clockInput = z.strictObject({ advance_seconds: z.number().min(-TEN_YEARS).max(TEN_YEARS) });

function advanceClock(context: Context): Response {
  const milliseconds = Math.round(readInput(context, clockInput).advance_seconds * 1000);
  context.sandbox.clockOffsetMs += milliseconds;
  return json(context, { now: new Date(context.now + milliseconds).toISOString() });
}

const routes: Route<Context>[] = [
  {
    methods: ['GET'],
    path: '/health',
    anySandbox: true,
    resolve: (context) => json(context, { status: 'ok' }),
  },
  { methods: ['POST'], path: '/sandboxes', anySandbox: true, resolve: addSandbox },
  { methods: ['DELETE'], path: '/sandboxes/:id', anySandbox: true, resolve: deleteSandbox },
  { methods: ['POST'], path: '/reset', resolve: reset },
  { methods: ['POST'], path: '/clock', resolve: advanceClock },
  ...faultRoutes,
  ...keyRoutes,
  ...mfaRoutes,
  ...simulationRoutes,
];

export const controlRoutes: Route<Context>[] = routes.map((route) => ({ ...route, backChannel: true }));
