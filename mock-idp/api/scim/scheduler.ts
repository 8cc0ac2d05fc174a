// Runs the queued tasks, a few at a time for each app, and each user's in order.
import type { TenantContext } from '../../core/http/context.ts';
import type { Sandbox } from '../../core/sandbox/sandbox.ts';
import { messageOf, Refusal } from '../../formats/refusal.ts';
import { currentTenant } from '../outgoing/current-tenant.ts';
import { connect } from './connection.ts';
import type { Creations } from './groups.ts';
import { runTask } from './run-task.ts';
import type { Task } from './task.ts';
import { finish, isQueued, type Outcome, queuedTasks } from './tasks.ts';

export const MAX_AT_ONCE = 4;
/** After this many tasks in a row have timed out, the rest of the app's queue fails without being sent. */
export const MAX_TIMEOUTS = 8;

/** A tenant's work in progress. None of it is saved: a host that restarts runs the queued tasks again. */
interface Work {
  running: Map<Task, Promise<void>>;
  /** Resolves once nothing is running. */
  idle?: Promise<void>;
  creations: Creations;
  /** By app id. */
  timeouts: Map<number, number>;
}

const works = new WeakMap<Sandbox, Map<string, Work>>();

function workOf({ sandbox, tenant }: TenantContext): Work {
  const byTenant = works.get(sandbox) ?? new Map<string, Work>();
  const work = byTenant.get(tenant.key) ?? { running: new Map(), creations: new Map(), timeouts: new Map() };
  works.set(sandbox, byTenant.set(tenant.key, work));
  return work;
}

/**
 * Resolves once the tenant's queue is empty, or its sandbox or the mock has ended. Besides a flush, only the request
 * that starts the work waits for it, so that a slow server keeps no other request in memory.
 */
export async function sendQueued(context: TenantContext, flush: boolean): Promise<void> {
  const work = workOf(context);
  startReady(context, work);
  if (work.running.size > 0 && (flush || !work.idle)) await (work.idle ??= untilIdle(work));
}

async function untilIdle(work: Work): Promise<void> {
  while (work.running.size > 0) await Promise.all(work.running.values());
  work.idle = undefined;
}

function tenantWhileOpen(trigger: TenantContext): TenantContext | undefined {
  return trigger.runtime.closing.isClosed ? undefined : currentTenant(trigger, trigger.tenant.key);
}

/**
 * Tasks that share a key run one after another. The userName is a key besides the user's id, since the app may hold
 * one account for two users.
 */
function orderKeysOf({ appId, userId, payload }: Task): string[] {
  const names = [payload.userName, payload.former?.userName ?? payload.userName];
  return [`${appId} ${userId}`, ...names.map((name) => `${appId} "${name.toLowerCase()}`)];
}

function startReady(trigger: TenantContext, work: Work): void {
  const context = tenantWhileOpen(trigger);
  if (!context) return;
  const taken = new Set<string>();
  const counts = new Map<number, number>();
  for (const { appId } of work.running.keys()) counts.set(appId, (counts.get(appId) ?? 0) + 1);
  for (const task of queuedTasks(context)) {
    const count = counts.get(task.appId) ?? 0;
    if (count >= MAX_AT_ONCE) continue;
    const keys = orderKeysOf(task);
    if (!work.running.has(task) && !keys.some((key) => taken.has(key))) {
      counts.set(task.appId, count + 1);
      const running = attempt(context, task, work)
        .catch((error: unknown) => context.runtime.log(messageOf(error)))
        .finally(() => {
          work.running.delete(task);
          startReady(context, work);
        });
      work.running.set(task, running);
    }
    for (const key of keys) taken.add(key);
  }
}

async function attempt(trigger: TenantContext, task: Task, work: Work): Promise<void> {
  let outcome: Outcome;
  let timeouts = 0;
  try {
    // The task starts on a later turn, so that `startReady` has listed it before it can end.
    await Promise.resolve();
    outcome = await runTask(connect(trigger, task), task, work.creations);
  } catch (error) {
    outcome = { status: 'failed', detail: error instanceof Refusal ? error.cause : messageOf(error) };
    if (error instanceof Refusal && error.reason === 'party-timed-out')
      timeouts = (work.timeouts.get(task.appId) ?? 0) + 1;
  }
  const context = tenantWhileOpen(trigger);
  if (!context || !isQueued(context, task)) return;
  finish(context, task, outcome);
  work.timeouts.set(task.appId, timeouts % MAX_TIMEOUTS);
  if (timeouts >= MAX_TIMEOUTS) failWaitingTasks(context, task.appId, work);
}

function failWaitingTasks(context: TenantContext, appId: number, work: Work): void {
  const detail = `Nothing was sent, because the app's server left ${MAX_TIMEOUTS} tasks in a row unanswered.`;
  for (const waiting of queuedTasks(context))
    if (waiting.appId === appId && !work.running.has(waiting))
      finish(context, waiting, { status: 'failed', detail });
}
