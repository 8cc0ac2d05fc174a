import type { AppTypeKey } from '../../config/app-schema.ts';
import type { App, AppOf, User } from '../../config/schema.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { directory } from './directory.ts';
import type { TenantView } from './tenant-view.ts';

export function isApp<Type extends AppTypeKey>(app: App | undefined, type: Type): app is AppOf<Type> {
  return app?.[type] !== undefined;
}

/** The app with the id that a URL or a RelayState gives. */
export function requireApp(view: TenantView, id: string | undefined): App {
  const app = /^\d+$/.test(id ?? '') ? directory.apps.get(view, Number(id)) : undefined;
  if (app) return app;
  throw new Refusal({
    reason: 'unknown-app',
    status: 404,
    title: 'Unknown app',
    cause: `${view.tenant.name} has no app with the id ${quote(id)}.`,
    fix: `Use one of its app ids: ${quoteAll(directory.apps.list(view).map((each) => each.id))}.`,
  });
}

export function requireAppOf<Type extends AppTypeKey>(
  view: TenantView,
  id: string | undefined,
  type: Type,
): AppOf<Type> {
  const app = requireApp(view, id);
  if (isApp(app, type)) return app;
  const others = directory.apps
    .list(view)
    .filter((other) => other[type])
    .map((other) => other.id);
  throw new Refusal({
    reason: 'wrong-app-type',
    status: 404,
    title: 'Wrong kind of app',
    cause: `App ${id} of ${view.tenant.name} has no "${type}" settings.`,
    fix: `Use the id of an app that has: ${quoteAll(others)}.`,
  });
}

/** An app without roles is open to every user of its tenant, unless it is restricted. */
export function isGranted(app: App, user: User): boolean {
  return app.roles.length === 0 ? !app.restricted : app.roles.some((role) => user.roles.includes(role));
}

export function checkGranted(app: App, user: User): void {
  if (isGranted(app, user)) return;
  const hasRoles = app.roles.length > 0;
  const why = hasRoles
    ? `It needs one of the roles ${quoteAll(app.roles)}; the user has ${quoteAll(user.roles)}.`
    : 'It is restricted, and belongs to no role.';
  throw new Refusal({
    reason: 'app-not-granted',
    status: 403,
    code: 'access_denied',
    title: 'End-user does not have access to this application',
    cause: `${user.username} is not granted ${app.name} (app ${app.id}). ${why}`,
    fix: hasRoles
      ? 'Sign in as a user with one of those roles, or give this user one.'
      : "Add the app to one of the user's roles.",
  });
}
