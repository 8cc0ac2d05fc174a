import * as z from 'zod';
import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { simulate, type Simulation, simulationOf } from '../core/sandbox/simulation.ts';

const risk = z.strictObject({ score: z.number().int().min(0).max(100), reasons: z.array(z.string()) });
const location = z.strictObject({
  ip: z.union([z.ipv4(), z.ipv6()]),
  country_code: z
    .string()
    .toUpperCase()
    .regex(/^[A-Z]{2}$/, 'is not a two-letter country code'),
});

/** GET reads one part of the simulation. POST changes the fields that its body gives. */
function simulationRoute(part: keyof Simulation, schema: z.ZodType<object>): Route<Context> {
  return {
    methods: ['GET', 'POST'],
    path: `/${part}`,
    resolve(context) {
      const current = simulationOf(context);
      if (context.request.method === 'POST')
        simulate(context, { ...current, [part]: { ...current[part], ...readInput(context, schema) } });
      return json(context, simulationOf(context)[part]);
    },
  };
}

export const simulationRoutes: Route<Context>[] = [
  simulationRoute('risk', risk.partial()),
  simulationRoute('location', location.partial()),
];
