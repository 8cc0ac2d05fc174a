// Decides which tasks follow from changes to the directory, from a sync and from a retry.
import type { App, User } from '../../config/schema.ts';
import type { ScimSettings } from '../../config/scim-schema.ts';
import { USER_FIELDS } from '../../config/user-schema.ts';
import { isGranted } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import { recordEvent } from '../../core/events/event-log.ts';
import { named, namedUser } from '../../core/events/event.ts';
import type { OutboxEntry } from '../../core/events/outbox.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { readAccount } from './accounts.ts';
import type { Payload, ProvisioningTask, Task, TaskAction } from './task.ts';
import { allTasks, enqueue, type NewTask } from './tasks.ts';
import { fieldText, renderUser } from './template.ts';

type ScimApp = App & { scim: ScimSettings };

const hasScim = (app: App | undefined): app is ScimApp => app?.scim !== undefined;

/**
 * Compares the directory before the first change with the directory now. Renaming a role changes its users and apps
 * one after another, and nobody may lose access in between.
 */
export function queueChanges(context: TenantContext, entries: OutboxEntry[]): void {
  const formerUsers = new Map<number, User | undefined>();
  const formerApps = new Map<number, App | undefined>();
  for (const { change } of entries) {
    const id = (change?.before ?? change?.after)?.id ?? 0;
    if (change?.kind === 'user' && !formerUsers.has(id)) formerUsers.set(id, change.before);
    if (change?.kind === 'app' && !formerApps.has(id)) formerApps.set(id, change.before);
  }
  if (formerUsers.size + formerApps.size === 0) return;
  const everyone = formerApps.size > 0 ? directory.users.list(context).map(({ id }) => id) : [];
  const userIds = [...new Set([...formerUsers.keys(), ...everyone])];
  const tasks = directory.apps
    .list(context)
    .filter(hasScim)
    .flatMap((app) =>
      userIds.flatMap((id) => {
        const user = directory.users.get(context, id);
        const before = formerUsers.has(id) ? formerUsers.get(id) : user;
        // A new app counts as unchanged: like an app of the config, it waits for a sync.
        const hadAccess = before && isGranted(formerApps.get(app.id) ?? app, before);
        return taskForChange(context, app, hadAccess ? before : undefined, user) ?? [];
      }),
    );
  enqueue(context, tasks);
}

/** `before` is absent if the user had no access, and `user` is absent if the user was deleted. */
function taskForChange(
  context: TenantContext,
  app: ScimApp,
  before?: User,
  user?: User,
): NewTask | undefined {
  const { scim } = app;
  const doNothing = (subject: User): undefined =>
    void recordEvent(context, { type: 'nothingDoneInApp', user: namedUser(subject), app: named(app) });
  if (!user || !isGranted(app, user)) {
    if (!before) return undefined;
    if (scim.on_delete === 'nothing') return doNothing(before);
    return newTask(context, app, user ?? before, scim.on_delete, before);
  }
  if (!before) return newTask(context, app, user, 'create');
  if (isSuspended(user) !== isSuspended(before)) {
    const action = isSuspended(user) ? 'suspend' : 'reactivate';
    const isInactive = readAccount(context, app.id, scim, user.id)?.active === false;
    if (scim.on_suspend === 'suspend' || (action === 'reactivate' && isInactive))
      return newTask(context, app, user, action, before);
    if (action === 'suspend') doNothing(user);
  }
  const differs = before !== user && profileOf(context, scim, before) !== profileOf(context, scim, user);
  return differs ? newTask(context, app, user, 'update', before) : undefined;
}

const isSuspended = (user: User): boolean => user.status === 'suspended';

/** An update is sent only if this text changes. It leaves out passwords, locks and factors. */
function profileOf(context: TenantContext, scim: ScimSettings, user: User): string {
  const fields = USER_FIELDS.filter((field) => field !== 'roles').map((field) => user[field]);
  const rendered = renderUser(context, scim, { ...user, status: 'active' });
  return JSON.stringify([fields, user.custom_attributes, scim.groups && user.roles.toSorted(), rendered]);
}

function newTask(
  context: TenantContext,
  app: ScimApp,
  user: User,
  action: TaskAction,
  before?: User,
): NewTask {
  const { scim } = app;
  const payload: Payload = {
    userName: fieldText(user, scim.username),
    json: renderUser(context, scim, user),
    suspended: isSuspended(user),
    roles: user.roles,
    former: before && { userName: fieldText(before, scim.username), roles: before.roles },
    leaving: !directory.users.get(context, user.id) || !isGranted(app, user),
  };
  const displayName = namedUser(user).name;
  return { appId: app.id, app: app.name, userId: user.id, user: user.username, displayName, action, payload };
}

/** Queues each of the users for each of the apps that has `scim` and grants them. */
export function queueSync(context: TenantContext, apps: App[], users: User[]): ProvisioningTask[] {
  const tasks = apps
    .filter(hasScim)
    .flatMap((app) =>
      users.filter((user) => isGranted(app, user)).map((user) => newTask(context, app, user, 'create')),
    );
  return enqueue(context, tasks);
}

/** Queues failed tasks again, each with the user as they are now, so that old data never replaces newer. */
export function queueRetries(context: TenantContext, ids: number[]): ProvisioningTask[] {
  const all = allTasks(context);
  const wanted = new Set(ids);
  const pairOf = ({ appId, userId }: Task): string => `${appId} ${userId}`;
  const latest = new Map(all.map((task) => [pairOf(task), task]));
  const retried = all
    .filter(({ id, status }) => status === 'failed' && wanted.has(id))
    .map((failed) => {
      const task = retryOf(context, failed, latest.get(pairOf(failed)) ?? failed);
      const payload = { ...task.payload, former: failed.payload.former };
      return { ...task, payload, id: failed.id, started: false, reported: false };
    });
  return enqueue(context, retried);
}

/** The task that a retry of `failed` sends. A deleted user's data comes from their `latest` task. */
function retryOf(context: TenantContext, failed: Task, latest: Task): NewTask {
  const app = directory.apps.get(context, failed.appId);
  if (!hasScim(app)) return failed;
  const { on_delete, on_suspend } = app.scim;
  const user = directory.users.get(context, failed.userId);
  const removal = on_delete === 'suspend' ? 'suspend' : 'delete';
  if (!user) return { ...latest, action: removal, payload: { ...latest.payload, leaving: true } };
  if (!isGranted(app, user)) return newTask(context, app, user, removal);
  const isStillRight: Record<TaskAction, boolean> = {
    create: true,
    update: true,
    suspend: isSuspended(user) && on_suspend === 'suspend',
    reactivate: !isSuspended(user),
    delete: false,
  };
  return newTask(context, app, user, isStillRight[failed.action] ? failed.action : 'update');
}
