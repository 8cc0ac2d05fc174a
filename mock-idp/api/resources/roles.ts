import type { App, Role, User } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import type { Resource } from './resource.ts';
import { fits } from './wildcard.ts';

/** The user's field that lists the roles which they hold, or which they administer. */
export type RoleLink = 'roles' | 'admin_of';

export function roleIds({ roles }: App | User, context: TenantContext): number[] {
  return directory.roles
    .list(context)
    .filter((role) => roles.includes(role.name))
    .map((role) => role.id);
}

function appsOfRole(role: Role, context: TenantContext): App[] {
  return directory.apps.list(context).filter((app) => app.roles.includes(role.name));
}

export function holdersOf(role: Role, context: TenantContext, link: RoleLink): User[] {
  return directory.users.list(context).filter((user) => user[link]?.includes(role.name));
}

export const v1Role: Resource<Role> = {
  name: 'Role',
  fields: { id: (role) => role.id, name: (role) => role.name },
};

export const v2Role: Resource<Role> = {
  name: 'Role',
  fields: {
    ...v1Role.fields,
    apps: (role, context) => appsOfRole(role, context).map((app) => app.id),
    users: (role, context) => holdersOf(role, context, 'roles').map((user) => user.id),
    admins: (role, context) => holdersOf(role, context, 'admin_of').map((user) => user.id),
  },
  listed: ['id', 'name'],
  filter(name, value, context) {
    if (name === 'role_name') return (role) => fits(value, role.name);
    if (name !== 'app_id' && name !== 'app_name') return undefined;
    return (role) =>
      appsOfRole(role, context).some((app) => fits(value, name === 'app_id' ? app.id : app.name));
  },
};
