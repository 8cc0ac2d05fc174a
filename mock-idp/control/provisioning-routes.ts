import * as z from 'zod';
import { subscribersOf, handOver } from '../api/outgoing/hand-over.ts';
import { currentTenant } from '../api/outgoing/current-tenant.ts';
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

function currentTenants(control: Context, keys: string[]): TenantContext[] {
  return keys.flatMap((key) => currentTenant(control, key) ?? []);
}

/** Collects the tasks that `act` gives for each tenant that uses SCIM, and starts whatever is queued. */
async function answerTasks(
  control: Context,
  keys: string[],
  act: (scim: Scim, context: TenantContext) => ProvisioningTask[],
): Promise<Response> {
  const scim = currentTenants(control, keys).some(usesScim) ? await loadScim() : undefined;
  const tasks = currentTenants(control, keys).flatMap((context) => {
    if (!scim || !usesScim(context)) return [];
    const given = act(scim, context);
    const work = scim.subscriber.send(context, false).then(() => handOver(context));
    control.runtime.waitUntil(work.catch((error: unknown) => control.runtime.log(messageOf(error))));
    return given;
  });
  return json(control, { tasks } satisfies ProvisioningTasks);
}

function sync(control: Context): Promise<Response> {
  const { tenant, app, user } = read(control, syncInput);
  const chosen = asTenant(control, tenant);
  const oneApp =
    app === undefined ? undefined : requireNamed('app', directory.apps.list(chosen), String(app));
  const oneUser = user === undefined ? undefined : requireUser(chosen, user);
  if (oneApp && !oneApp.scim)
    throw badInput([{ path: ['app'], message: `${quote(oneApp.name)} has no "scim" settings` }]);
  const keys = oneApp || oneUser ? [chosen.tenant.key] : tenantKeys(control, tenant);
  return answerTasks(control, keys, (scim, context) =>
    scim.queueSync(
      context,
      directory.apps.list(context).filter(({ id }) => !oneApp || id === oneApp.id),
      directory.users.list(context).filter(({ id }) => !oneUser || id === oneUser.id),
    ),
  );
}

async function flush(control: Context): Promise<Response> {
  const keys = tenantKeys(control, read(control, inTenant).tenant);
  const { trace } = control.sandbox;
  const sendAll = async (context: TenantContext): Promise<unknown> =>
    Promise.all((await subscribersOf(context)).map((subscriber) => subscriber.send(context, true)));
  // A SCIM task records an event for the webhooks, and a receiver may change a user. So there are at least two
  // rounds, and the last is one that makes no call.
  for (let round = 1; currentTenants(control, keys).length > 0; round += 1) {
    await handOver(control);
    const before = trace.count;
    await Promise.all(currentTenants(control, keys).map(sendAll));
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
  const chosen = asTenant(control, tenant);
  await checkFailed(chosen, id);
  return answerTasks(control, [chosen.tenant.key], (scim, context) => scim.queueRetries(context, [id]));
}

async function checkFailed(context: TenantContext, id: number): Promise<void> {
  const tasks = usesScim(context) ? (await loadScim()).listTasks(context) : [];
  const task = tasks.find((each) => each.id === id);
  const fix = 'Give the id of a failed task, and the "tenant" if it is not the first of the config.';
  if (!task) {
    const cause = `${context.tenant.name} has no provisioning task ${id}.`;
    throw new Refusal({ status: 404, reason: 'unknown-task', title: 'Unknown task', cause, fix });
  }
  if (task.status === 'failed') return;
  const cause = `Task ${id} is ${task.status}.`;
  throw new Refusal({ status: 409, reason: 'task-not-failed', title: 'The task has not failed', cause, fix });
}

export const provisioningRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/provisioning/sync', resolve: sync },
  { methods: ['POST'], path: '/provisioning/flush', resolve: flush },
  { methods: ['GET'], path: '/provisioning/tasks', resolve: list },
  { methods: ['POST'], path: '/provisioning/retry', resolve: retry },
];
