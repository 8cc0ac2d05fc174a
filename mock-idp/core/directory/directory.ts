import type { App, Role, User } from '../../config/schema.ts';
import { recordChange } from '../events/change-events.ts';
import { type Collection, defineCollection } from './collection.ts';
import type { TenantView } from './tenant-view.ts';
import { takeSharedId } from './used-ids.ts';
import { forgetActivity, recordActivity } from './user-activity.ts';
import { forgetTerm, startNewTerm } from './user-terms.ts';

/**
 * The only way to read or change a tenant's users, roles and apps.
 * @example const user = directory.users.find(context, 'someone@acme.example');
 */
export const directory: { users: Collection<User>; roles: Collection<Role>; apps: Collection<App> } = {
  users: defineCollection<User>({
    name: 'user',
    configured: (tenant) => tenant.configured.users,
    normalise: (identifier) => identifier.trim().toLowerCase(),
    nameOf: (user) => user.username,
    onSave(view, { id, status, password }, before) {
      recordActivity(view, id, { updatedAt: view.now });
      if (before && password !== before.password) recordActivity(view, id, { passwordChangedAt: view.now });
      if (!before || status === 'suspended' || before.status === 'suspended') startNewTerm(view, id);
    },
    onRemove(view, id) {
      forgetActivity(view, id);
      forgetTerm(view, id);
    },
    onChange: (view, before, after) => recordChange(view, { kind: 'user', before, after }, directory),
  }),
  roles: defineCollection<Role>({
    name: 'role',
    configured: (tenant) => tenant.configured.roles,
    nameOf: (role) => role.name,
    onChange: (view, before, after) => recordChange(view, { kind: 'role', before, after }, directory),
  }),
  apps: defineCollection<App>({
    name: 'app',
    configured: (tenant) => tenant.configured.apps,
    nameOf: (app) => app.name,
    onChange: (view, before, after) => recordChange(view, { kind: 'app', before, after }, directory),
  }),
};

/** All sandboxes share the app under test, which would take two users with one id for the same person. */
export function newUserId(view: TenantView): number {
  return takeSharedId(view, directory.users.nextId(view));
}
