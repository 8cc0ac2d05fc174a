import type { App, Role, User } from '../../config/schema.ts';
import { defineCollection } from './collection.ts';
import { forgetActivity, recordActivity } from './user-activity.ts';

/**
 * The only way to read or change a tenant's users, roles and apps.
 * @example const user = directory.users.find(context, 'someone@acme.example');
 */
export const directory = {
  users: defineCollection<User>({
    name: 'user',
    configured: (tenant) => tenant.configured.users,
    normalise: (identifier) => identifier.trim().toLowerCase(),
    onSave: (view, { id }) => recordActivity(view, id, { updatedAt: view.now }),
    onRemove: forgetActivity,
  }),
  roles: defineCollection<Role>({ name: 'role', configured: (tenant) => tenant.configured.roles }),
  apps: defineCollection<App>({ name: 'app', configured: (tenant) => tenant.configured.apps }),
};
