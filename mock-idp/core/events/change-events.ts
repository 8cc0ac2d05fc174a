// Turns one change to the directory into an event of the most specific type that fits.
import type { App, Role, User } from '../../config/schema.ts';
import type { Collection } from '../directory/collection.ts';
import type { TenantView } from '../directory/tenant-view.ts';
import { recordEvent } from './event-log.ts';
import { type DirectoryChange, type EventFacts, type EventType, named, namedUser } from './event.ts';
import { postToOutbox } from './outbox.ts';

/** The directory passes itself in, because importing it here would form a cycle. */
interface Lookups {
  roles: Collection<Role>;
  apps: Collection<App>;
}

export function recordChange(view: TenantView, change: DirectoryChange, { roles, apps }: Lookups): void {
  if (view.isSilent) return;
  const { before, after } = change;
  const fields = before && after && changedFields(before, after);
  if (fields?.length === 0) return;
  const notes = fields && `Changed: ${fields.join(', ')}.`;
  const isFollowed =
    view.tenant.webhooks.length > 0 ||
    (change.kind === 'app' && change.before?.scim !== undefined) ||
    apps.list(view).some((app) => app.scim);
  const carried = isFollowed ? withoutCredentials(change) : undefined;
  const changesOnlyRoles = fields?.every((field) => field === 'roles' || field === 'admin_of');
  if (changesOnlyRoles && followsRename(view, change, roles)) {
    // The role's own event tells of the rename, but SCIM still has to move each holder to the new group.
    if (carried) postToOutbox(view, { tenant: view.tenant.key, change: carried });
    return;
  }
  for (const [index, facts] of factsOf(change).entries()) {
    const found = facts.role?.name && !facts.role.id && roles.find(view, facts.role.name);
    const role = found ? named(found) : facts.role;
    // Only the first event carries the change, so that SCIM acts on it once.
    recordEvent(view, { ...facts, role, notes }, index === 0 ? carried : undefined);
  }
}

function changedFields(before: object, after: object): string[] {
  const [old, next] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...old.keys(), ...next.keys()])].filter(
    (field) => JSON.stringify(old.get(field)) !== JSON.stringify(next.get(field)),
  );
}

/** Users and apps hold roles by name. When a role is renamed, a name that no role has any longer is replaced in each. */
function followsRename(
  view: TenantView,
  { kind, before, after }: DirectoryChange,
  roles: Collection<Role>,
): boolean {
  if (kind === 'role' || !before || !after) return false;
  const namesOf = (holder: User | App): string[] => [
    ...holder.roles,
    ...(('admin_of' in holder && holder.admin_of) || []),
  ];
  const [old, next] = [namesOf(before), namesOf(after)];
  const replaced = old.filter((name, index) => name !== next[index]);
  return (
    old.length === next.length && replaced.length > 0 && replaced.every((name) => !roles.find(view, name))
  );
}

function withoutCredentials(change: DirectoryChange): DirectoryChange {
  if (change.kind !== 'user') return change;
  const strip = (user?: User): User | undefined => user && { ...user, password: undefined, mfa_devices: [] };
  return { kind: 'user', before: strip(change.before), after: strip(change.after) };
}

function factsOf({ kind, before, after }: DirectoryChange): EventFacts[] {
  switch (kind) {
    case 'user':
      if (before && after) return userUpdate(before, after);
      if (after) return [{ type: 'userCreated', user: namedUser(after) }];
      return [{ type: 'userDeleted', user: before && namedUser(before) }];
    case 'role':
      if (after) return [{ type: before ? 'roleUpdated' : 'roleCreated', role: named(after) }];
      return [{ type: 'roleDeleted', role: before && named(before) }];
    case 'app':
      if (before && after) return appUpdate(before, after);
      if (after) return [{ type: 'appCreated', app: named(after) }];
      return [{ type: 'appDeleted', app: before && named(before) }];
  }
}

function userUpdate(before: User, after: User): EventFacts[] {
  const user = namedUser(after);
  const type = statusChange(before.status, after.status);
  if (type) return [{ type, user }];
  if (before.password !== after.password) return [{ type: 'passwordChanged', user }];
  const roles = roleChanges(before, after, 'roleAssigned', 'roleRemoved');
  if (roles.length > 0) return roles.map((facts) => ({ ...facts, user }));
  const moreFactors = after.mfa_devices.length - before.mfa_devices.length;
  if (moreFactors !== 0) return [{ type: moreFactors > 0 ? 'factorAdded' : 'factorRemoved', user }];
  return [{ type: 'userUpdated', user }];
}

function statusChange(before: User['status'], after: User['status']): EventType | undefined {
  if (before === after) return undefined;
  if (after === 'suspended') return 'userSuspended';
  if (after === 'locked') return 'userLocked';
  if (before === 'suspended') return 'userReactivated';
  return before === 'locked' ? 'userUnlocked' : undefined;
}

function appUpdate(before: App, after: App): EventFacts[] {
  const app = named(after);
  const roles = roleChanges(before, after, 'appAddedToRole', 'appRemovedFromRole');
  return roles.length > 0 ? roles.map((facts) => ({ ...facts, app })) : [{ type: 'appUpdated', app }];
}

function roleChanges(
  before: User | App,
  after: User | App,
  given: EventType,
  taken: EventType,
): EventFacts[] {
  const onlyIn = (one: string[], other: string[], type: EventType): EventFacts[] =>
    one.filter((name) => !other.includes(name)).map((name) => ({ type, role: { name } }));
  return [...onlyIn(after.roles, before.roles, given), ...onlyIn(before.roles, after.roles, taken)];
}
