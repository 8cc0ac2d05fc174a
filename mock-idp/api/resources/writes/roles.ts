// Writes roles, and their apps, users and admins.
import * as z from 'zod';
import type { Role } from '../../../config/schema.ts';
import { directory } from '../../../core/directory/directory.ts';
import { replaceRoleNames, withRoles } from '../../../core/directory/role-holders.ts';
import type { TenantContext } from '../../../core/http/context.ts';
import { json, reply } from '../../../core/http/replies.ts';
import { quote } from '../../../formats/refusal.ts';
import { roleOf } from '../path-items.ts';
import type { RoleLink } from '../roles.ts';
import { checkSameId, invalid, readBody, requireAll, sentId } from './body.ts';

const ids = z.array(sentId);
const newRole = z.strictObject({
  id: sentId.nullish(),
  name: z.string().trim().min(1, "can't be blank"),
  apps: ids.nullish(),
  users: ids.nullish(),
  admins: ids.nullish(),
});
const roleChanges = newRole.partial();

export function createRole(context: TenantContext): Response {
  const body = readBody(context, newRole);
  checkSameId(context, body.id);
  const role = saveRole(context, { id: directory.roles.nextId(context), name: body.name });
  setHolders(context, role, body);
  return json(context, { id: role.id }, 201);
}

export function updateRole(context: TenantContext): Response {
  const before = roleOf(context);
  const body = readBody(context, roleChanges);
  checkSameId(context, body.id, before.id);
  const role = saveRole(context, { ...before, name: body.name ?? before.name });
  replaceRoleNames(context, (name) => (name === before.name ? role.name : name));
  setHolders(context, role, body);
  return json(context, { id: role.id });
}

export function deleteRole(context: TenantContext): Response {
  const role = roleOf(context);
  // The role's users and apps are changed first, so that their events can still give the role's id.
  replaceRoleNames(context, (name) => (name === role.name ? undefined : name));
  directory.roles.remove(context, role.id);
  return reply(context, 204, null);
}

export function setRoleApps(context: TenantContext): Response {
  const role = roleOf(context);
  const apps = readBody(context, ids);
  setHolders(context, role, { apps });
  return idList(context, apps);
}

export const addRoleUsers = (context: TenantContext): Response => changeLinks(context, 'roles', true);
export const removeRoleUsers = (context: TenantContext): Response => changeLinks(context, 'roles', false);
export const addRoleAdmins = (context: TenantContext): Response => changeLinks(context, 'admin_of', true);
export const removeRoleAdmins = (context: TenantContext): Response => changeLinks(context, 'admin_of', false);

function changeLinks(context: TenantContext, link: RoleLink, adds: boolean): Response {
  const role = roleOf(context);
  const sent = readBody(context, ids);
  const chosen = requireIds(context, 'User', sent);
  linkUsers(context, role, link, (id) => (chosen.has(id) ? adds : undefined));
  return adds ? idList(context, sent) : reply(context, 204, null);
}

function saveRole(context: TenantContext, role: Role): Role {
  const owner = directory.roles.find(context, role.name);
  if (!owner || owner.id === role.id) return directory.roles.save(context, role);
  const cause = `Role ${owner.id} of ${context.tenant.name} is named ${quote(role.name)}.`;
  throw invalid(context, 'Name has already been taken', cause);
}

/** Each list that was sent replaces the role's own. */
function setHolders(
  context: TenantContext,
  role: Role,
  { apps, users, admins }: z.output<typeof roleChanges>,
): void {
  for (const [link, sent] of [
    ['roles', users],
    ['admin_of', admins],
  ] as const) {
    const chosen = sent && requireIds(context, 'User', sent);
    if (chosen) linkUsers(context, role, link, (id) => chosen.has(id));
  }
  if (!apps) return;
  const chosen = requireIds(context, 'App', apps);
  for (const app of directory.apps.list(context)) {
    const roles = changedRoleNames(app.roles, role, chosen.has(app.id));
    if (roles) directory.apps.save(context, withRoles(app, roles));
  }
}

/** `wanted` gives undefined for a user who stays as they are. */
function linkUsers(
  context: TenantContext,
  role: Role,
  link: RoleLink,
  wanted: (id: number) => boolean | undefined,
): void {
  for (const user of directory.users.list(context)) {
    const names = changedRoleNames(user[link] ?? [], role, wanted(user.id));
    if (names) directory.users.save(context, { ...user, [link]: names });
  }
}

/** Gives the names with or without the role's, or undefined if they need no change. */
function changedRoleNames(
  names: string[],
  { name }: Role,
  wanted: boolean | undefined,
): string[] | undefined {
  if (wanted === undefined || names.includes(name) === wanted) return undefined;
  return wanted ? [...names, name] : names.filter((other) => other !== name);
}

function requireIds(context: TenantContext, noun: 'User' | 'App', sent: number[]): Set<number> {
  requireAll<{ id: number }>(
    context,
    noun,
    (noun === 'User' ? directory.users : directory.apps).list(context),
    sent,
  );
  return new Set(sent);
}

function idList(context: TenantContext, sent: number[]): Response {
  return json(
    context,
    [...new Set(sent)].map((id) => ({ id })),
  );
}
