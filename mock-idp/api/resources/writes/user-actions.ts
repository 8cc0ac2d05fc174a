// The calls of version 1 that each do one thing to a user, and answer with a status alone.
import * as z from 'zod';
import { BUILT_IN_POLICY } from '../../../config/policy-schema.ts';
import { secret } from '../../../config/values.ts';
import { directory } from '../../../core/directory/directory.ts';
import { policyOf } from '../../../core/directory/policies.ts';
import { sessions } from '../../../core/directory/sessions.ts';
import { recordActivity } from '../../../core/directory/user-activity.ts';
import { recordEvent } from '../../../core/events/event-log.ts';
import { namedUser } from '../../../core/events/event.ts';
import type { TenantContext } from '../../../core/http/context.ts';
import { quote, quoteAll } from '../../../formats/refusal.ts';
import { signOutOf } from '../../../sign-in/browser-session.ts';
import { v1Success } from '../../envelope.ts';
import { userOf } from '../path-items.ts';
import { invalid, readBody } from './body.ts';
import { changeUser } from './change-user.ts';
import { customAttributes, state } from './user-body.ts';

const MAX_LOCK_MINUTES = 100 * 365 * 24 * 60;

const rolesBody = z.strictObject({ role_id_array: z.array(z.int()).min(1, 'is empty') });
const stateBody = z.strictObject({ state });
const lockBody = z.strictObject({
  locked_until: z
    .unknown()
    .refine(Number.isInteger, 'should be -> integer')
    .pipe(z.int().min(0, 'is negative').max(MAX_LOCK_MINUTES, 'is more than 100 years in minutes')),
});
const passwordBody = z.strictObject({
  password: secret,
  password_confirmation: z.string(),
  validate_policy: z.boolean().nullish(),
});
const attributesBody = z.strictObject({
  custom_attributes: customAttributes.refine((sent) => Object.keys(sent).length > 0, 'is empty'),
});

export function addRoles(context: TenantContext): Response {
  const user = userOf(context);
  const added = readRoleNames(context).filter((name) => !user.roles.includes(name));
  if (added.length === 0)
    throw invalid(
      context,
      'input role_id_array is already included as user roles',
      `${user.username} holds all of these roles.`,
    );
  directory.users.save(context, { ...user, roles: [...user.roles, ...added] });
  return v1Success(context);
}

export function removeRoles(context: TenantContext): Response {
  const user = userOf(context);
  const removed = readRoleNames(context);
  const roles = user.roles.filter((name) => !removed.includes(name));
  if (roles.length === user.roles.length)
    throw invalid(
      context,
      'input role_id_array is not included as user roles',
      `${user.username} holds none of these roles.`,
    );
  directory.users.save(context, { ...user, roles });
  return v1Success(context);
}

function readRoleNames(context: TenantContext): string[] {
  const ids = readBody(context, rolesBody).role_id_array;
  const roles = directory.roles.list(context);
  const unknown = ids.filter((id) => !directory.roles.get(context, id));
  if (unknown.length === 0) return roles.filter(({ id }) => ids.includes(id)).map(({ name }) => name);
  throw invalid(
    context,
    `role_id_array should be a subset of -> [${roles.map(({ id }) => id).join(', ')}]`,
    `${context.tenant.name} has no role with the id ${quoteAll(unknown)}.`,
  );
}

export function setPassword(context: TenantContext): Response {
  const user = userOf(context);
  const { password, password_confirmation } = readBody(context, passwordBody);
  changeUser(context, user, { password, password_confirmation });
  return v1Success(context);
}

export function setCustomAttributes(context: TenantContext): Response {
  changeUser(context, userOf(context), readBody(context, attributesBody));
  return v1Success(context);
}

export function setState(context: TenantContext): Response {
  const user = userOf(context);
  const body = readBody(context, stateBody);
  if (body.state === (user.state ?? 'approved'))
    throw invalid(
      context,
      'user is already in this state',
      `The state of ${user.username} is ${quote(body.state)}.`,
    );
  changeUser(context, user, body);
  return v1Success(context);
}

/** Zero minutes means the lock time of the user's policy. A user with no policy stays locked until unlocked. */
export function lockUser(context: TenantContext): Response {
  const user = userOf(context);
  const minutes = readBody(context, lockBody).locked_until;
  const policy = policyOf(context.tenant, user);
  if (minutes === 0 && policy === BUILT_IN_POLICY) {
    // Replacing a suspension with a lock would reactivate the user in the apps that are provisioned.
    if (user.status !== 'suspended') directory.users.save(context, { ...user, status: 'locked' });
    return v1Success(context);
  }
  // A timed lock replaces a permanent lock. The user is locked throughout, so no unlock is recorded.
  if (user.status === 'locked')
    directory.users.save({ ...context, isSilent: true }, { ...user, status: 'active' });
  const lockedByApiUntil = context.now + (minutes * 60 || policy.lock_seconds) * 1000;
  recordActivity(context, user.id, { lockedByApiUntil, lockedUntil: undefined, updatedAt: context.now });
  recordEvent(context, { type: 'userLocked', user: namedUser(user) });
  return v1Success(context);
}

export function signOut(context: TenantContext): Response {
  const { id } = userOf(context);
  for (const session of sessions.values(context)) if (session.userId === id) signOutOf(context, session);
  return v1Success(context);
}
