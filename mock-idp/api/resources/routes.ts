import { typeOf } from '../../app-types/app-types.ts';
import type { ApiScope } from '../../config/api-credential-schema.ts';
import type { App, Group, User } from '../../config/schema.ts';
import { isGranted } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import type { Route, TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { v2Route } from '../v2-format.ts';
import { isV1, v1Route, v1Success } from '../envelope.ts';
import { readFlag } from '../list-query.ts';
import { READ_ALL_SCOPES, READ_USERS_SCOPES, requireScope } from '../require-scope.ts';
import { presentAll, warnOfParametersBesides, v1Item, v1List, v2Item, v2List } from './answers.ts';
import { appsWithRule, groupsRule } from './app-rules.ts';
import { roleApp, v1App, v1UserApp, v2App, v2AppInFull, v2UserApp } from './apps.ts';
import { v1Group } from './groups.ts';
import { otpDevices } from './otp-devices.ts';
import { appOf, roleOf, userOf } from './path-items.ts';
import { requireById } from './resource.ts';
import { holdersOf, roleIds, type RoleLink, v1Role, v2Role } from './roles.ts';
import { appUser, roleUser, v1User, v2User } from './users.ts';

const MAX_USERS = 50;
const MAX_ROLE_USERS = 100;
const MAX_APP_USERS = 1000;
const MAX_ROLES = 650;
const MAX_APPS = 1000;

/** OneLogin's docs leave Manage Users out for the roles of version 2, though not for those of version 1. */
const V2_ROLE_SCOPES: readonly ApiScope[] = ['Read Users', ...READ_ALL_SCOPES];

const groupOf = (context: TenantContext): Group => requireById(context, 'group', context.tenant.groups);

export const resourceRoutes: Route[] = [
  ...readRoutes(READ_USERS_SCOPES, {
    '/api/1/users': (context) => v1List(context, v1User, directory.users.list(context)),
    '/api/1/users/custom_attributes': (context) => v1Success(context, [customAttributeNames(context)]),
    '/api/1/users/:id': (context) => v1Item(context, v1User, userOf(context)),
    '/api/1/users/:id/apps': v1UserApps,
    '/api/1/users/:id/otp_devices': userDevices,
    '/api/2/users': (context) => v2List(context, v2User, directory.users.list(context), MAX_USERS),
    '/api/2/users/:id': (context) => v2Item(context, v2User, userOf(context)),
    '/api/2/users/:id/apps': v2UserApps,
    '/api/2/users/:id/roles': (context) => json(context, userRoleIds(context)),
    '/api/1/roles': (context) => v1List(context, v1Role, directory.roles.list(context)),
    '/api/1/roles/:id': (context) => v1Item(context, v1Role, roleOf(context)),
    '/api/1/groups': (context) => v1List(context, v1Group, context.tenant.groups),
    '/api/1/groups/:id': (context) => v1Item(context, v1Group, groupOf(context)),
  }),
  ...readRoutes(V2_ROLE_SCOPES, {
    '/api/2/roles': (context) => v2List(context, v2Role, directory.roles.list(context), MAX_ROLES),
    '/api/2/roles/:id': (context) => v2Item(context, v2Role, roleOf(context)),
    '/api/2/roles/:id/apps': roleApps,
    '/api/2/roles/:id/users': (context) => roleUsers(context, 'roles'),
    '/api/2/roles/:id/admins': (context) => roleUsers(context, 'admin_of'),
  }),
  ...readRoutes(READ_ALL_SCOPES, {
    '/api/1/users/:id/roles': (context) => v1Success(context, [userRoleIds(context)]),
    '/api/1/apps': (context) => v1List(context, v1App, directory.apps.list(context)),
    '/api/2/apps': (context) => v2List(context, v2App, directory.apps.list(context), MAX_APPS),
    '/api/2/apps/:id': readApp,
    '/api/2/apps/:id/users': appUsers,
    '/api/2/apps/:id/rules': (context) => v2List(context, groupsRule, appsWithRule(appOf(context)), MAX_APPS),
  }),
];

function readRoutes(scopes: readonly ApiScope[], answers: Record<string, Route['resolve']>): Route[] {
  return Object.entries(answers).map(([path, answer]) =>
    (isV1({ path }) ? v1Route : v2Route)('GET', path, (context) => {
      requireScope(context, scopes);
      return answer(context);
    }),
  );
}

function userRoleIds(context: TenantContext): number[] {
  warnOfParametersBesides(context, []);
  return roleIds(userOf(context), context);
}

function userDevices(context: TenantContext): Response {
  warnOfParametersBesides(context, []);
  return v1Success(context, otpDevices(userOf(context)));
}

function customAttributeNames(context: TenantContext): string[] {
  warnOfParametersBesides(context, []);
  return [...new Set(directory.users.list(context).flatMap((user) => Object.keys(user.custom_attributes)))];
}

/** The user's tiles, and with `ignore_visibility=true` the hidden apps too. */
function appsOfUser(context: TenantContext, user: User): App[] {
  const hiddenToo = readFlag(context, 'ignore_visibility') ?? false;
  return directory.apps.list(context).filter((app) => isGranted(app, user) && (app.visible || hiddenToo));
}

function v1UserApps(context: TenantContext): Response {
  const user = userOf(context);
  const apps = presentAll(context, v1UserApp(user), appsOfUser(context, user));
  // For a user with no apps, OneLogin answers with a list that holds an empty list.
  return v1Success(context, apps.length > 0 ? apps : [[]]);
}

function v2UserApps(context: TenantContext): Response {
  const user = userOf(context);
  return v2List(context, v2UserApp(user), appsOfUser(context, user), MAX_APPS);
}

/** The role's apps, or with `assigned=false` all the other apps. */
function roleApps(context: TenantContext): Response {
  const { name } = roleOf(context);
  const assigned = readFlag(context, 'assigned') ?? true;
  const apps = directory.apps.list(context).filter((app) => app.roles.includes(name) === assigned);
  return v2List(context, roleApp, apps, MAX_APPS);
}

function roleUsers(context: TenantContext, link: RoleLink): Response {
  const role = roleOf(context);
  const users = readFlag(context, 'include_unassigned')
    ? directory.users.list(context)
    : holdersOf(role, context, link);
  return v2List(context, roleUser(role, link), users, MAX_ROLE_USERS, MAX_USERS);
}

async function readApp(context: TenantContext): Promise<Response> {
  const app = appOf(context);
  const settings = await typeOf(app).apiSettings?.(context, app);
  return v2Item(context, v2AppInFull(settings), app);
}

function appUsers(context: TenantContext): Response {
  const app = appOf(context);
  const users = directory.users.list(context).filter((user) => isGranted(app, user));
  return v2List(context, appUser, users, MAX_APP_USERS, MAX_USERS);
}
