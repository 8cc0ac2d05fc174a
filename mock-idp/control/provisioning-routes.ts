import * as z from 'zod';
import { followersOf, handOver } from '../api/outgoing/hand-over.ts';
import { senderFor } from '../api/outgoing/sender.ts';
import { loadScim, usesScim } from '../api/scim/load.ts';
import { directory } from '../core/directory/directory.ts';
import { hasOutgoing } from '../core/events/outbox.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { badInput, checkInput, readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { messageOf, quote, Refusal } from '../formats/refusal.ts';
import { asTenant, inTenant, requireNamed, requireUser } from './input.ts';
import type { ProvisioningTask, ProvisioningTasks } from './types.ts';

type Scim = Awaited<ReturnType<typeof loadScim>>;

const name = z.union([z.string(), z.number()]).optional();
const syncInput = inTenant.extend({ app: name, user: name });
const retryInput = inTenant.extend({ id: z.number().optional() });

/** The query may name the tenant too, as in the other control calls. */
function read<T>(control: Context, schema: z.ZodType<T>): T {
  const body = readInput(control, z.looseObject({}));
  return checkInput({ ...Object.fromEntries(control.url.searchParams), ...body }, schema);
}

function tenantKeys(control: Context, tenant: string | undefined): string[] {
  return tenant === undefined
    ? [...control.runtime.world.tenants.keys()]
    : [asTenant(control, tenant).tenant.key];
}

function senders(control: Context, keys: string[]): TenantContext[] {
  return keys.flatMap((key) => senderFor(control, key) ?? []);
}

/** Collects the tasks that `act` gives for each tenant that uses SCIM, and starts whatever is queued. */
async function answerTasks(
  control: Context,
  keys: string[],
  act: (scim: Scim, context: TenantContext) => ProvisioningTask[],
): Promise<Response> {
  const scim = senders(control, keys).some(usesScim) ? await loadScim() : undefined;
  const tasks = senders(control, keys).flatMap((context) => {
    if (!scim || !usesScim(context)) return [];
    const given = act(scim, context);
    const work = scim.follower.send(context, false).then(() => handOver(context));
    control.runtime.waitUntil(work.catch((error: unknown) => control.runtime.log(messageOf(error))));
    return given;
  });
  return json(control, { tasks } satisfies ProvisioningTasks);
}

function sync(control: Context): Promise<Response> {
  const { tenant, app, user } = read(control, syncInput);
  const named = asTenant(control, tenant);
  const oneApp = app === undefined ? undefined : requireNamed('app', directory.apps.list(named), String(app));
  const oneUser = user === undefined ? undefined : requireUser(named, user);
  if (oneApp && !oneApp.scim)
    throw badInput([{ path: ['app'], message: `${quote(oneApp.name)} has no "scim" settings` }]);
  return answerTasks(
    control,
    tenantKeys(control, (oneApp ?? oneUser) ? named.tenant.key : tenant),
    (scim, context) =>
      scim.queueSync(
        context,
        directory.apps.list(context).filter(({ id }) => id === (oneApp?.id ?? id)),
        directory.users.list(context).filter(({ id }) => id === (oneUser?.id ?? id)),
      ),
  );
}

async function flush(control: Context): Promise<Response> {
  const keys = tenantKeys(control, read(control, inTenant).tenant);
  const { trace } = control.sandbox;
  const sendAll = async (context: TenantContext): Promise<unknown> =>
    Promise.all((await followersOf(context)).map((follower) => follower.send(context, true)));
  // A SCIM task records an event for the webhooks, and a receiver may change a user. So the rounds go on until a
  // later one has made no call.
  for (let round = 1; senders(control, keys).length > 0; round += 1) {
    await handOver(control);
    const before = trace.count;
    await Promise.all(senders(control, keys).map(sendAll));
    if (round > 1 && trace.count === before && !hasOutgoing(control)) break;
  }
  return answerTasks(control, keys, (scim, context) => scim.takeUnreported(context));
}

function list(control: Context): Promise<Response> {
  const keys = tenantKeys(control, read(control, inTenant).tenant);
  return answerTasks(control, keys, (scim, context) => scim.listTasks(context));
}

async function retry(control: Context): Promise<Response> {
  const { tenant, id } = read(control, retryInput);
  if (id === undefined) {
    return answerTasks(control, tenantKeys(control, tenant), (scim, context) =>
      scim.queueRetries(
        context,
        scim.listTasks(context).map((task) => task.id),
      ),
    );
  }
  const named = asTenant(control, tenant);
  const task = usesScim(named)
    ? (await loadScim()).listTasks(named).find((each) => each.id === id)
    : undefined;
  if (task?.status === 'failed')
    return answerTasks(control, [named.tenant.key], (scim, context) => scim.queueRetries(context, [id]));
  throw new Refusal({
    status: task ? 409 : 404,
    reason: task ? 'task-not-failed' : 'unknown-task',
    title: task ? 'The task has not failed' : 'Unknown task',
    cause: task ? `Task ${id} is ${task.status}.` : `${named.tenant.name} has no provisioning task ${id}.`,
    fix: 'Give the id of a failed task, and the "tenant" if it is not the first of the config.',
  });
}

export const provisioningRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/provisioning/sync', resolve: sync },
  { methods: ['POST'], path: '/provisioning/flush', resolve: flush },
  { methods: ['GET'], path: '/provisioning/tasks', resolve: list },
  { methods: ['POST'], path: '/provisioning/retry', resolve: retry },
];
