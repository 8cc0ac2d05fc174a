import * as z from 'zod';
import { nearest } from '../config/nearest.ts';
import type { App } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { tenantViews } from '../core/directory/tenant-view.ts';
import type { Context, Route } from '../core/http/context.ts';
import { badInput, readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { arm, type Armed, armedFaults, disarmAll } from './faults/armed.ts';
import { type Fault, faults } from './faults/catalogue.ts';
import { describeArmed } from './faults/unmet.ts';
import { asTenant, inTenant, requireNamed } from './input.ts';
import type { FaultInfo } from './types.ts';

const SLOW_FAULT = 'token-endpoint-slow';
const DEFAULT_DELAY_MS = 3000;
const MAX_DELAY_MS = 120_000;

const faultInput = inTenant.extend({
  name: z.string(),
  times: z.number().int().min(1).default(1),
  app: z.union([z.string(), z.number()]).optional(),
  delay_ms: z.number().int().min(0).max(MAX_DELAY_MS).optional(),
});

type FaultInput = z.output<typeof faultInput>;

function armFault(context: Context): Response {
  const input = readInput(context, faultInput);
  const fault = requireFault(input.name);
  const armed: Armed = {
    name: fault.name,
    times: input.times,
    ...targetOf(context, fault, input),
    delay_ms: delayOf(fault, input),
  };
  arm(context, { ...armed, armedAt: context.sandbox.trace.count });
  return json(context, armed, 201);
}

function requireFault(name: string): Fault {
  const fault = faults.find((each) => each.name === name);
  if (fault) return fault;
  const names = faults.map((each) => each.name);
  const words = name.toLowerCase().match(/[a-z]+/g);
  const alike = names.filter((each) => words?.every((word) => each.includes(word)));
  const near = nearest(name, names);
  const choice =
    near && alike.length === 0
      ? `Did you mean ${quote(near)}?`
      : `Use one of: ${(alike.length > 0 ? alike : names).join(', ')}.`;
  throw new Refusal({
    reason: 'unknown-fault',
    status: 404,
    title: 'Unknown fault',
    cause: `There is no fault ${quote(name)}.`,
    fix: `${choice} GET /_mock/faults describes them all.`,
  });
}

function delayOf({ name }: Fault, { delay_ms }: FaultInput): number | undefined {
  if (name === SLOW_FAULT) return delay_ms ?? DEFAULT_DELAY_MS;
  if (delay_ms === undefined) return undefined;
  throw badInput([{ path: ['delay_ms'], message: `is for ${SLOW_FAULT} only, and the fault is ${name}` }]);
}

/** An app without a tenant is the first of that id or name in the config. */
function targetOf(context: Context, fault: Fault, input: FaultInput): Pick<Armed, 'tenant' | 'app'> {
  if (input.tenant === undefined && input.app === undefined) return {};
  if (fault.protocol === 'api') return apiTargetOf(context, fault, input);
  const views = input.tenant === undefined ? tenantViews(context) : [asTenant(context, input.tenant)];
  const apps = views.flatMap((view) =>
    directory.apps.list(view).map((app) => ({ ...app, tenant: view.tenant.key })),
  );
  const named = input.app === undefined ? undefined : requireNamed('app', apps, String(input.app));
  const able = apps.filter((app) => canReach(fault, app));
  if (named ? able.includes(named) : able.length > 0)
    return { tenant: named?.tenant ?? input.tenant, app: named?.id };
  const target = named ? `${named.name} (app ${named.id})` : `any app of ${quote(input.tenant)}`;
  throw new Refusal({
    reason: 'fault-never-applies',
    title: 'The fault would never apply',
    cause: `${fault.name} is for ${fault.protocol} apps, and cannot reach ${target}.`,
    fix: `Choose another fault, tenant or app. The apps that fit here: ${quoteAll(able.map(({ id }) => id))}.`,
  });
}

function apiTargetOf(context: Context, { name }: Fault, input: FaultInput): Pick<Armed, 'tenant'> {
  if (input.app !== undefined)
    throw badInput([{ path: ['app'], message: `cannot be given, since ${name} is a fault of the REST API` }]);
  return { tenant: asTenant(context, input.tenant).tenant.key };
}

/** Plain OAuth has OIDC's callback and token endpoint, with no ID token or userinfo. */
const OAUTH_FAULTS =
  /^((wrong|missing)-state|wrong-response-issuer|access-denied|token-endpoint-.*|refresh-token-revoked)$/;

function canReach({ protocol, name }: Fault, app: App): boolean {
  if (protocol === 'api') return false;
  return Boolean(app[protocol] ?? (OAUTH_FAULTS.test(name) && app.oauth));
}

function listArmed(context: Context): Response {
  const { steps } = context.sandbox.trace;
  return json(
    context,
    armedFaults(context).map((fault) => describeArmed(fault, steps)),
  );
}

function disarm(context: Context): Response {
  disarmAll(context);
  return reply(context, 204, null);
}

export const faultRoutes: Route<Context>[] = [
  {
    methods: ['GET'],
    path: '/faults',
    resolve: (context) => json(context, faults satisfies readonly FaultInfo[]),
  },
  { methods: ['POST'], path: '/faults', resolve: armFault },
  { methods: ['DELETE'], path: '/faults', resolve: disarm },
  { methods: ['GET'], path: '/faults/armed', resolve: listArmed },
];
