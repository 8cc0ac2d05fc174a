import * as z from 'zod';
import type { Context, Route } from '../core/http/context.ts';
import { attributeIn } from './attribution.ts';
import { decodeStep } from './decode-step.ts';
import { readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { secretNames } from './masking.ts';
import type { TraceIndex } from './types.ts';

const traceQuery = z.strictObject({ after: z.coerce.number().default(0) });

function readTrace(context: Context): Response {
  const { after } = readInput(context, traceQuery);
  const attribute = attributeIn(context);
  const isSecret = secretNames(context);
  return json(
    context,
    context.sandbox.trace.steps
      .filter(({ id }) => id > after)
      .map((step) => decodeStep(step, isSecret, attribute(step))),
  );
}

/**
 * Lists the ids of all steps. A reader that polled with `after` alone would not notice a cleared trace,
 * and would miss a slow step that is recorded after steps with higher ids.
 */
function readIndex(context: Context): Response {
  const { epoch, trace } = context.sandbox;
  return json(context, { epoch, ids: trace.steps.map(({ id }) => id) } satisfies TraceIndex);
}

function clearTrace(context: Context): Response {
  Object.assign(context.sandbox.trace, { steps: [], size: 0 });
  return reply(context, 204, null);
}

export const traceRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/trace', resolve: readTrace },
  { methods: ['GET'], path: '/trace/index', resolve: readIndex },
  { methods: ['DELETE'], path: '/trace', resolve: clearTrace },
];
