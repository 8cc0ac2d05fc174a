import type { User } from '../../config/schema.ts';
import { CUSTOM_FIELD_PREFIX, USER_FIELDS } from '../../config/user-schema.ts';
import { checkRoom } from '../sandbox/capacity.ts';
import type { Realm } from './tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';
import { forgetActivity, recordActivity } from './user-activity.ts';
import { identifiersOf } from './world.ts';

const MAX_ADDED_USERS = 10_000;

/** Users that this sandbox added or changed. The rest are read from the world, and never copied. */
const changedUsers = defineTable<User>('users');
const changedIdentifiers = defineTable<number>('user-identifiers');

export function userById(realm: Realm, id: number): User | undefined {
  return changedUsers.get(realm, String(id)) ?? realm.tenant.usersById.get(id);
}

/** By username, email or sAMAccountName, in any letter case. */
export function findUser(realm: Realm, identifier: string): User | undefined {
  const wanted = identifier.trim().toLowerCase();
  const id = changedIdentifiers.get(realm, wanted) ?? realm.tenant.usersByIdentifier.get(wanted)?.id;
  const user = id === undefined ? undefined : userById(realm, id);
  return user && identifiersOf(user).includes(wanted) ? user : undefined;
}

export function listUsers(realm: Realm): User[] {
  return [...realm.tenant.users.map((user) => userById(realm, user.id) ?? user), ...addedUsers(realm)];
}

function addedUsers(realm: Realm): User[] {
  return changedUsers.values(realm).filter((user) => !realm.tenant.usersById.has(user.id));
}

export function saveUser(realm: Realm, user: User): User {
  if (changedUsers.size(realm) >= MAX_ADDED_USERS && !userById(realm, user.id)) {
    const fix = 'Reset the sandbox, or put the users in the config.';
    checkRoom(addedUsers(realm).length, MAX_ADDED_USERS, 'added users', fix);
  }
  forgetIdentifiers(realm, user.id);
  changedUsers.put(realm, String(user.id), user);
  recordActivity(realm, user.id, { updatedAt: realm.now });
  for (const identifier of identifiersOf(user)) changedIdentifiers.put(realm, identifier, user.id);
  return user;
}

export function removeAddedUser(realm: Realm, id: number): void {
  forgetIdentifiers(realm, id);
  forgetActivity(realm, id);
  changedUsers.take(realm, String(id));
}

function forgetIdentifiers(realm: Realm, id: number): void {
  const user = changedUsers.get(realm, String(id));
  for (const identifier of user ? identifiersOf(user) : []) changedIdentifiers.take(realm, identifier);
}

export function nextUserId(realm: Realm): number {
  return listUsers(realm).reduce((highest, user) => Math.max(highest, user.id), 0) + 1;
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
