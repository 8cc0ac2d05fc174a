// The calls of one task, in OneLogin's order.
import type { EventType } from '../../core/events/event.ts';
import { accounts, owners, readAccount, rowKey } from './accounts.ts';
import { type Connection, WrongAnswer } from './connection.ts';
import { belongsToAnother, findAccount, link, ownerKey, type Run } from './find-account.ts';
import { type Creations, syncGroups } from './groups.ts';
import { pathOf, resource } from './resources.ts';
import type { Task } from './task.ts';
import type { Outcome } from './tasks.ts';

const A_USER = 'a user that has an id';
const NO_ACCOUNT = 'The app has no account for this user, so nothing was changed.';

const done = (detail: string, event?: EventType): Outcome => ({ status: 'done', detail, event });

/** Throws if the task fails. */
export async function runTask(connection: Connection, task: Task, creations: Creations): Promise<Outcome> {
  const { appId, userId, action, payload } = task;
  const { scim } = connection;
  if (payload.leaving && scim.on_delete === 'nothing')
    return done('Nothing was sent, because the user has no access and on_delete is "nothing".');
  const account = readAccount(connection.view(), appId, scim, userId) ?? {
    appId,
    userId,
    userName: payload.former?.userName,
    groups: [],
    likelyGroups: payload.former?.roles ?? [],
  };
  const run = { connection, task, account, creations };
  // An earlier try may have reached the server, or another user may have taken the account, so look it up again.
  if (task.started || (account.id && belongsToAnother(run, account.id))) account.id = undefined;
  task.started = true;
  try {
    return await (action === 'delete' || action === 'suspend' ? withdraw(run) : provision(run));
  } catch (error) {
    // The app may have lost the account, so the next task looks for it again.
    if (error instanceof WrongAnswer && error.status === 404) account.id = undefined;
    throw error;
  } finally {
    accounts.put(connection.view(), rowKey(appId, scim, userId), account);
  }
}

async function withdraw(run: Run): Promise<Outcome> {
  const { connection, task, account } = run;
  if (account.withdrawn && task.payload.leaving) return done('The account was already deleted or suspended.');
  const id = account.id ?? (await findAccount(run))?.id;
  if (!id) return done(NO_ACCOUNT);
  if (task.action === 'suspend') {
    checkUserName(run);
    await put(run, id, 'suspend user', false);
    account.withdrawn = task.payload.leaving;
    return done('The account was suspended.', 'suspendedInApp');
  }
  await connection.send({ label: 'delete user', method: 'DELETE', path: pathOf('Users', id) });
  owners.take(connection.view(), ownerKey(run, id));
  Object.assign(account, {
    id: undefined,
    userName: undefined,
    withdrawn: true,
    groups: [],
    likelyGroups: [],
  });
  return done('The account was deleted.', 'deletedInApp');
}

async function provision(run: Run): Promise<Outcome> {
  const { connection, task, account } = run;
  const { action, payload } = task;
  checkUserName(run);
  // A call that fails may still have arrived, so the account counts as alive from here on.
  const wasWithdrawn = account.withdrawn;
  account.withdrawn = false;
  const found = action === 'create' || !account.id ? await findAccount(run) : { id: account.id };
  if (!found) {
    const id = await post(run);
    await sendGroups(run, id);
    return done('The account was created.', 'createdInApp');
  }
  const { id } = found;
  const wasActive = account.active ?? found.active !== false;
  // With `on_suspend: nothing`, a suspended user's account stays as it was.
  const active = !payload.suspended || (connection.scim.on_suspend === 'nothing' && wasActive);
  const isRestored = action === 'create' && active && (wasWithdrawn || found.active === false);
  const reactivates = isRestored || action === 'reactivate';
  await put(run, id, reactivates ? 'reactivate user' : 'update user', active);
  const changedGroups = await sendGroups(run, id);
  if (action === 'update' || isRestored || changedGroups)
    await connection.read({ label: 'read user', method: 'GET', path: pathOf('Users', id) }, resource, A_USER);
  if (reactivates) return done('The account was reactivated.', 'reactivatedInApp');
  return action === 'create'
    ? done('An account with this userName was linked and updated.', 'linkedInApp')
    : done('The account was updated.', 'updatedInApp');
}

async function sendGroups({ connection, task, account, creations }: Run, id: string): Promise<boolean> {
  return connection.scim.groups && syncGroups(connection, account, id, task.payload.roles, creations);
}

function checkUserName({ connection, task }: Run): void {
  if (!task.payload.userName)
    throw new Error(`The user has no ${connection.scim.username} to send as the userName.`);
}

function bodyOf({ payload }: Task, active: boolean): object {
  return { ...JSON.parse(payload.json), active };
}

async function post(run: Run): Promise<string> {
  const { connection, task, account } = run;
  const { userName, suspended } = task.payload;
  const call = {
    label: 'create user',
    method: 'POST',
    path: '/Users',
    body: bodyOf(task, !suspended),
  } as const;
  const { id } = await connection.read(call, resource, A_USER);
  link(run, id);
  Object.assign(account, { userName, active: !suspended, groups: [], likelyGroups: [] });
  return id;
}

/** OneLogin replaces the whole user for any change, at a URL that ends in a bare "?". */
async function put(
  { connection, task, account }: Run,
  id: string,
  label: string,
  active: boolean,
): Promise<void> {
  await connection.send({
    label,
    method: 'PUT',
    path: `${pathOf('Users', id)}?`,
    body: bodyOf(task, active),
  });
  Object.assign(account, { userName: task.payload.userName, active });
}
