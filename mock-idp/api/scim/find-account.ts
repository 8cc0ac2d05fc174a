// Finds a user's account at the app's SCIM server, and records whose account it is.
import { quote } from '../../formats/refusal.ts';
import { type Account, owners, rowKey } from './accounts.ts';
import { type Connection, WrongAnswer } from './connection.ts';
import type { Creations } from './groups.ts';
import { filterQuery, isSameName, type Listed, listResponse } from './resources.ts';
import type { Task } from './task.ts';

/** A task that is being sent. */
export interface Run {
  connection: Connection;
  task: Task;
  account: Account;
  creations: Creations;
}

/** The name that the app last held comes first, so that a renamed user keeps their account. */
export async function findAccount(run: Run): Promise<Listed | undefined> {
  const { action, payload } = run.task;
  const mayTakeOver = action !== 'delete' && action !== 'suspend';
  for (const name of new Set([run.account.userName, payload.userName])) {
    const found = name && (await lookUp(run.connection, name, mayTakeOver));
    if (!found) continue;
    // Another user's account is taken over only by a user who now has its userName.
    const takesOver = mayTakeOver && name === payload.userName;
    if (belongsToAnother(run, found.id) && !takesOver) continue;
    link(run, found.id);
    return found;
  }
  return undefined;
}

async function lookUp(
  connection: Connection,
  name: string,
  postFollows: boolean,
): Promise<Listed | undefined> {
  const call = { label: 'find user', method: 'GET', path: `/Users${filterQuery('userName', name)}` } as const;
  const { resources } = await connection
    .read(call, listResponse, 'a list of users that have ids')
    .catch((error) => {
      // OneLogin takes a 404 for an empty list. Where no POST follows, that would hide a wrong URL.
      if (error instanceof WrongAnswer && error.status === 404 && (postFollows || error.isScimError))
        return { resources: [] };
      throw error;
    });
  const found = resources.find(({ userName }) => isSameName(userName, name));
  if (found || resources.length === 0) return found;
  throw new Error(
    `The look-up answered with users, but none has the userName ${quote(name)}. The server must apply the filter, and give each user's userName.`,
  );
}

export const ownerKey = ({ connection: { appId, scim } }: Run, id: string): string => rowKey(appId, scim, id);

export function belongsToAnother(run: Run, id: string): boolean {
  const { userId } = run.task;
  return (owners.get(run.connection.view(), ownerKey(run, id))?.userId ?? userId) !== userId;
}

export function link(run: Run, id: string): void {
  const { connection, task, account } = run;
  if (account.id !== id) {
    // This account may not be in the groups that the user's previous account joined.
    account.likelyGroups = [...new Set([...account.likelyGroups, ...account.groups])];
    account.groups = [];
  }
  account.id = id;
  owners.put(connection.view(), ownerKey(run, id), { appId: task.appId, userId: task.userId });
}
