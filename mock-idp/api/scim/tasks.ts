// A tenant's tasks: the queue, and the log of those that were tried.
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { recordEvent } from '../../core/events/event-log.ts';
import type { EventType } from '../../core/events/event.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { oneLine } from '../../formats/refusal.ts';
import { shorten } from './shorten.ts';
import { taskCounter } from './task-counter.ts';
import type { ProvisioningTask, Task, TaskAction } from './task.ts';

export const MAX_QUEUED = 5000;
const MAX_QUEUED_CHARACTERS = 4_000_000;
const MAX_USER_CHARACTERS = 100_000;

/** Only rows with an expiry are dropped when memory is short, so these get one that the clock can never reach. */
export const KEPT_SECONDS = 100 * 365 * 24 * 3600;

const queue = defineTable<Task>('scim-queue');
const log = defineTable<Task>('scim-log', KEPT_SECONDS);
const ROW = 'tasks';

const FAILURES: Record<TaskAction, [event: EventType, verb: string]> = {
  create: ['creationFailedInApp', 'creating'],
  update: ['updateFailedInApp', 'updating'],
  suspend: ['suspensionFailedInApp', 'suspending'],
  reactivate: ['reactivationFailedInApp', 'reactivating'],
  delete: ['deletionFailedInApp', 'deleting'],
};

export interface Outcome {
  status: 'done' | 'failed';
  detail: string;
  /** The event of a success. There is none if the app needed no change. */
  event?: EventType;
}

/** In a copied sandbox, the first call also drops the copied tasks, because their own sandbox sends them. */
function claimCounter(view: TenantView): { last: number } {
  const counter = taskCounter.get(view, ROW);
  if (counter?.sandbox === view.sandbox.id) return counter;
  for (const table of [queue, log]) for (const { id } of table.values(view)) table.take(view, String(id));
  const own = { sandbox: view.sandbox.id, last: counter?.last ?? 0 };
  taskCounter.put(view, ROW, own);
  return own;
}

/** In the order in which they are to be sent. */
export function queuedTasks(view: TenantView): Task[] {
  claimCounter(view);
  return queue.values(view);
}

export function allTasks(view: TenantView): Task[] {
  return [...queuedTasks(view), ...log.values(view)].sort((one, other) => one.id - other.id);
}

export function isQueued(view: TenantView, task: Task): boolean {
  return queue.get(view, String(task.id)) === task;
}

/** A task that has an `id` is being retried. */
export type NewTask = Omit<Task, 'id' | 'size' | 'status' | 'detail'> & { id?: number };

/** A task that finds no room fails at once, and can be retried later. */
export function enqueue(context: TenantContext, added: NewTask[]): ProvisioningTask[] {
  if (added.length === 0) return [];
  const loads = new Map<number, { count: number; characters: number }>();
  const admit = ({ appId, size }: Task): boolean => {
    const { count = 0, characters = 0 } = loads.get(appId) ?? {};
    if (count >= MAX_QUEUED || characters + size > MAX_QUEUED_CHARACTERS) return false;
    loads.set(appId, { count: count + 1, characters: characters + size });
    return true;
  };
  queuedTasks(context).forEach(admit);
  return added.map((fields) => {
    const task: Task = {
      ...fields,
      id: fields.id ?? ++claimCounter(context).last,
      app: shorten(fields.app),
      user: shorten(fields.user),
      displayName: shorten(fields.displayName),
      size: JSON.stringify(fields.payload).length,
      status: 'queued',
      detail: '',
    };
    log.take(context, String(task.id));
    const refuse = (detail: string): void => finish(context, task, { status: 'failed', detail });
    if (task.size > MAX_USER_CHARACTERS) {
      task.payload = { ...task.payload, userName: '', json: '{}', roles: [], former: undefined };
      refuse(`The user's data is over the limit of ${MAX_USER_CHARACTERS} characters, so nothing was sent.`);
    } else if (admit(task)) queue.put(context, String(task.id), task);
    else refuse("The app's queue is full, so nothing was sent. Flush the queue, and then retry the task.");
    return describe(context, task);
  });
}

/** Moves a task to the log, and records its event. */
export function finish(context: TenantContext, task: Task, { status, detail, event }: Outcome): void {
  queue.take(context, String(task.id));
  log.put(context, String(task.id), Object.assign(task, { status, detail }));
  const about = {
    user: { id: task.userId, name: task.displayName },
    app: { id: task.appId, name: task.app },
  };
  if (event) recordEvent(context, { type: event, ...about });
  if (status === 'done') return;
  const [type, verb] = FAILURES[task.action];
  recordEvent(context, { type, ...about, error: `User failed ${verb} in app. ${detail}` });
  context.runtime.log(oneLine(`SCIM task ${task.id} failed ${verb} ${task.user} in ${task.app}. ${detail}`));
}

export function listTasks(view: TenantView): ProvisioningTask[] {
  return allTasks(view).map((task) => describe(view, task));
}

/** Gives the tasks that were tried since the previous call. */
export function takeUnreported(view: TenantView): ProvisioningTask[] {
  const tried = allTasks(view).filter(({ status, reported }) => status !== 'queued' && !reported);
  for (const task of tried) task.reported = true;
  return tried.map((task) => describe(view, task));
}

function describe({ tenant }: TenantView, task: Task): ProvisioningTask {
  const { id, app, appId, user, userId, action, status, detail } = task;
  return { id, tenant: tenant.key, app, app_id: appId, user, user_id: userId, action, status, detail };
}
