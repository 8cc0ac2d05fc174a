// Users, apps and Trusted IdPs hold roles by name, so they have to follow a role that is renamed or removed.
import type { App } from '../../config/schema.ts';
import { directory } from './directory.ts';
import type { TenantView } from './tenant-view.ts';

/** An app that loses its last role becomes restricted, since it would otherwise be open to every user. */
export function withRoles(app: App, roles: string[]): App {
  return { ...app, roles, restricted: roles.length === 0 || undefined };
}

/** Gives today's name of a role that the config names, or undefined if the sandbox has removed the role. */
export function currentRoleName(view: TenantView, configuredName: string): string | undefined {
  return directory.roles.get(view, view.tenant.configured.roles.byKey.get(configuredName)?.id)?.name;
}

/** Puts each role name of the users and apps through `replace`, and drops those for which it gives undefined. */
export function replaceRoleNames(view: TenantView, replace: (name: string) => string | undefined): void {
  const isAffected = (names: string[] = []): boolean => names.some((name) => replace(name) !== name);
  const replaced = (names: string[]): string[] => [...new Set(names.flatMap((name) => replace(name) ?? []))];
  for (const user of directory.users.list(view)) {
    const { roles, admin_of } = user;
    if (isAffected(roles) || isAffected(admin_of))
      directory.users.save(view, {
        ...user,
        roles: replaced(roles),
        admin_of: admin_of && replaced(admin_of),
      });
  }
  for (const app of directory.apps.list(view))
    if (isAffected(app.roles)) directory.apps.save(view, withRoles(app, replaced(app.roles)));
}
