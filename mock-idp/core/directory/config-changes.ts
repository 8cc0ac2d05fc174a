// What differs between two configs' users, roles or apps. An id alone does not say who an entry is, because the
// config numbers the entries that have none by their place.
import type { App, Role, User } from '../../config/schema.ts';
import { quote } from '../../formats/refusal.ts';
import type { Collection } from './collection.ts';
import { directory } from './directory.ts';
import type { Entry, Index, Tenant } from './world.ts';

export interface EntryKind<T extends Entry> {
  name: string;
  collection: Collection<T>;
  configured(tenant: Tenant): Index<T>;
  /** Two entries are the same one if both this and their id are equal. */
  identityOf(entry: T): string;
}

export const USERS: EntryKind<User> = {
  name: 'user',
  collection: directory.users,
  configured: (tenant) => tenant.configured.users,
  identityOf: (user) => user.username,
};

export const ROLES: EntryKind<Role> = {
  name: 'role',
  collection: directory.roles,
  configured: (tenant) => tenant.configured.roles,
  identityOf: (role) => role.name,
};

export const APPS: EntryKind<App> = {
  name: 'app',
  collection: directory.apps,
  configured: (tenant) => tenant.configured.apps,
  identityOf: (app) => (app.oidc ?? app.oauth)?.client_id ?? app.name,
};

const MAX_NAMED = 5;

export function isSame<T extends Entry>(
  kind: EntryKind<T>,
  one: T | undefined,
  other: T | undefined,
): boolean {
  return one !== undefined && other !== undefined && kind.identityOf(one) === kind.identityOf(other);
}

/** Warns of the users and apps whose id changed, and of the ids that passed to another. */
export function warningsOfIds(before: Tenant, after: Tenant): string[] {
  const warn = (changes: string[], what: string, effect: string): string[] => {
    if (changes.length === 0) return [];
    const more = changes.length > MAX_NAMED ? `, and ${changes.length - MAX_NAMED} more` : '';
    const named = changes.slice(0, MAX_NAMED).join(', ') + more;
    return [`In ${after.key}, ${what}: ${named}. ${effect} To keep an id, write it in the config as "id".`];
  };
  return [
    ...warn(
      idChanges(USERS, before, after),
      'the id of a user, which is their "sub", changed or passed to another',
      'Those users are signed out, and an app that stored the old "sub" may take one user for another.',
    ),
    ...warn(
      idChanges(APPS, before, after),
      'the id of an app changed or passed to another',
      "Those apps' tokens are ended, and their launch links and SAML URLs change.",
    ),
  ];
}

function idChanges<T extends Entry>(kind: EntryKind<T>, before: Tenant, after: Tenant): string[] {
  const { entries, byId } = kind.configured(after);
  const newIds = new Map(entries.map((entry) => [kind.identityOf(entry), entry.id]));
  return kind.configured(before).entries.flatMap((entry) => {
    const [name, holder] = [kind.identityOf(entry), byId.get(entry.id)];
    if (isSame(kind, entry, holder)) return [];
    if (newIds.has(name)) return `${quote(name)} went from ${entry.id} to ${newIds.get(name)}`;
    return holder ? `${entry.id} passed from ${quote(name)} to ${quote(kind.identityOf(holder))}` : [];
  });
}
