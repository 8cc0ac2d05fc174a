// The user, role or app that a path's `:id` names.
import type { App, Role, User } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { requireById } from './resource.ts';

export const userOf = (context: TenantContext): User =>
  requireById(context, 'user', directory.users.list(context));
export const roleOf = (context: TenantContext): Role =>
  requireById(context, 'role', directory.roles.list(context));
export const appOf = (context: TenantContext): App =>
  requireById(context, 'app', directory.apps.list(context));
