// Creates, updates and deletes users, in both versions of the API.
import * as z from 'zod';
import type { User } from '../../../config/schema.ts';
import { directory, newUserId } from '../../../core/directory/directory.ts';
import type { TenantContext } from '../../../core/http/context.ts';
import { json, reply } from '../../../core/http/replies.ts';
import { isV1, v1Success } from '../../envelope.ts';
import { userOf } from '../path-items.ts';
import { pickFields } from '../resource.ts';
import { v1User, v2User } from '../users.ts';
import { checkBody, checkSameId, invalid, readBody } from './body.ts';
import { changeUser } from './change-user.ts';
import { READ_ONLY, type UserBody, v1UserBody, v2UserBody } from './user-body.ts';

export function createUser(context: TenantContext): Response {
  const body = readUserBody(context);
  for (const field of isV1(context) ? (['firstname', 'lastname'] as const) : [])
    if (!body[field])
      throw invalid(context, `${field} is required`, `Version 1 needs a "${field}" for a new user.`);
  const blank = { id: newUserId(context), roles: [], mfa_devices: [], custom_attributes: {} };
  return answer(context, changeUser(context, { ...blank, status: 'password_pending' }, body), 201);
}

export function updateUser(context: TenantContext): Response {
  const user = userOf(context);
  return answer(context, changeUser(context, user, readUserBody(context, user)), 200);
}

export function deleteUser(context: TenantContext): Response {
  const { id } = userOf(context);
  directory.users.remove(context, id);
  return isV1(context) ? v1Success(context) : reply(context, 204, null);
}

/**
 * Leaves out each field that was sent unchanged. Otherwise a client that reads a temporarily locked user and sends
 * them back would lock them for good.
 */
function readUserBody(context: TenantContext, user?: User): UserBody {
  const current = new Map(Object.entries(user ? present(context, user) : {}));
  const changes = Object.entries(readBody(context, z.looseObject({}))).filter(
    ([name, value]) =>
      !READ_ONLY.includes(name) && JSON.stringify(value) !== JSON.stringify(current.get(name)),
  );
  const body = checkBody<UserBody>(
    context,
    Object.fromEntries(changes),
    isV1(context) ? v1UserBody : v2UserBody,
  );
  checkSameId(context, body.id, user?.id);
  return body;
}

function present(context: TenantContext, user: User): object {
  const resource = isV1(context) ? v1User : v2User;
  return pickFields(context, resource, user, Object.keys(resource.fields));
}

function answer(context: TenantContext, user: User, v2Status: number): Response {
  const shown = present(context, user);
  return isV1(context) ? v1Success(context, [shown]) : json(context, shown, v2Status);
}
