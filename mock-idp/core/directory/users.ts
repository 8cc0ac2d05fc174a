import type { User } from '../../config/schema.ts';
import { CUSTOM_FIELD_PREFIX, USER_FIELDS } from '../../config/user-schema.ts';
import { checkRoom } from '../sandbox/capacity.ts';
import type { TenantView } from './tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';
import { forgetActivity, recordActivity } from './user-activity.ts';
import { identifiersOf } from './world.ts';

const MAX_ADDED_USERS = 10_000;

/** Users that this sandbox added or changed. The rest are read from the world, and never copied. */
const changedUsers = defineTable<User>('users');
const changedIdentifiers = defineTable<number>('user-identifiers');

export function userById(view: TenantView, id: number): User | undefined {
  return changedUsers.get(view, String(id)) ?? view.tenant.usersById.get(id);
}

/** By username, email or sAMAccountName, in any letter case. */
export function findUser(view: TenantView, identifier: string): User | undefined {
  const wanted = identifier.trim().toLowerCase();
  const id = changedIdentifiers.get(view, wanted) ?? view.tenant.usersByIdentifier.get(wanted)?.id;
  const user = id === undefined ? undefined : userById(view, id);
  return user && identifiersOf(user).includes(wanted) ? user : undefined;
}

export function listUsers(view: TenantView): User[] {
  return [...view.tenant.users.map((user) => userById(view, user.id) ?? user), ...addedUsers(view)];
}

function addedUsers(view: TenantView): User[] {
  return changedUsers.values(view).filter((user) => !view.tenant.usersById.has(user.id));
}

export function saveUser(view: TenantView, user: User): User {
  if (changedUsers.size(view) >= MAX_ADDED_USERS && !userById(view, user.id)) {
    const fix = 'Reset the sandbox, or put the users in the config.';
    checkRoom(addedUsers(view).length, MAX_ADDED_USERS, 'added users', fix);
  }
  forgetIdentifiers(view, user.id);
  changedUsers.put(view, String(user.id), user);
  recordActivity(view, user.id, { updatedAt: view.now });
  for (const identifier of identifiersOf(user)) changedIdentifiers.put(view, identifier, user.id);
  return user;
}

export function removeAddedUser(view: TenantView, id: number): void {
  forgetIdentifiers(view, id);
  forgetActivity(view, id);
  changedUsers.take(view, String(id));
}

function forgetIdentifiers(view: TenantView, id: number): void {
  const user = changedUsers.get(view, String(id));
  for (const identifier of user ? identifiersOf(user) : []) changedIdentifiers.take(view, identifier);
}

export function nextUserId(view: TenantView): number {
  return listUsers(view).reduce((highest, user) => Math.max(highest, user.id), 0) + 1;
}

export function fullName(user: User): string {
  return [user.firstname, user.lastname].filter(Boolean).join(' ') || user.username;
}

/** The value of a field that the config names, such as `email` or `custom_attributes.team`. */
export function readField(user: User, name: string): string | string[] | undefined {
  if (name.startsWith(CUSTOM_FIELD_PREFIX)) {
    const key = name.slice(CUSTOM_FIELD_PREFIX.length);
    return Object.hasOwn(user.custom_attributes, key) ? user.custom_attributes[key] : undefined;
  }
  const field = USER_FIELDS.find((known) => known === name);
  const value = field && user[field];
  return typeof value === 'number' ? String(value) : value;
}
