import * as z from 'zod';
import type { Context, Route } from '../http/context.ts';
import { json, reply } from '../http/replies.ts';
import { readInput } from './input.ts';
import { secretNames } from './masking.ts';

const traceQuery = z.strictObject({ after: z.coerce.number().default(0) });

async function readTrace(context: Context): Promise<Response> {
  const { after } = readInput(context, traceQuery);
  const { decodeStep } = await import('./decode-step.ts');
  const isSecret = secretNames(context.runtime.world);
  return json(
    context,
    context.sandbox.trace.steps.filter(({ id }) => id > after).map((step) => decodeStep(step, isSecret)),
  );
}

function clearTrace(context: Context): Response {
  Object.assign(context.sandbox.trace, { steps: [], size: 0 });
  return reply(context, 204, null);
}

export const traceRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/trace', resolve: readTrace },
  { methods: ['DELETE'], path: '/trace', resolve: clearTrace },
];
