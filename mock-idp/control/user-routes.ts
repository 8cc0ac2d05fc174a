import { checkUserReferences } from '../config/references.ts';
import { completeUser, type User } from '../config/schema.ts';
import { userSchema } from '../config/user-schema.ts';
import { directory, newUserId } from '../core/directory/directory.ts';
import { endLocks } from '../core/directory/unlock.ts';
import { identifiersOf } from '../core/directory/world.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { badInput, checkInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { decodeSegment } from '../core/http/urls.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { readFields, readTenant, requireUser } from './input.ts';

function list(control: Context): Response {
  return json(control, directory.users.list(readTenant(control)));
}

function add(control: Context): Response {
  const { context, fields } = readFields(control);
  const user = readUser(context, fields);
  if (directory.users.get(context, user.id)) throw clash(context, user.id);
  return json(control, save(context, user), 201);
}

/** A field set to null is removed. */
function update(control: Context): Response {
  const { context, fields: changes } = readFields(control);
  if (changes.id !== undefined) throw badInput([{ path: ['id'], message: 'cannot be changed' }]);
  const before = requireUser(context, decodeSegment(control.segments.user));
  const fields = Object.entries({ ...before, ...changes }).filter(([, value]) => value !== null);
  const user = save(context, readUser(context, Object.fromEntries(fields)));
  if (changes.status === 'active') endLocks(context, user, before.status);
  return json(control, user);
}

function remove(control: Context): Response {
  const context = readTenant(control);
  directory.users.remove(context, requireUser(context, decodeSegment(control.segments.user)).id);
  return reply(control, 204, null);
}

function readUser(context: TenantContext, fields: object): User {
  const draft = checkInput(fields, userSchema);
  const user = completeUser({ ...draft, id: draft.id ?? newUserId(context) }, context.tenant.key);
  const problems = checkUserReferences(user, { ...context.tenant, roles: directory.roles.list(context) });
  if (problems.length > 0) throw badInput(problems);
  return user;
}

function save(context: TenantContext, user: User): User {
  const taken = identifiersOf(user).find(
    (identifier) => (directory.users.find(context, identifier)?.id ?? user.id) !== user.id,
  );
  if (taken) throw clash(context, taken);
  return directory.users.save(context, user);
}

function clash({ tenant }: TenantContext, name: string | number): Refusal {
  return new Refusal({
    status: 409,
    reason: 'user-exists',
    title: 'User exists',
    cause: `${tenant.name} has a user ${quote(name)} already.`,
  });
}

export const userRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/users', resolve: list },
  { methods: ['POST'], path: '/users', resolve: add },
  { methods: ['PATCH'], path: '/users/:user', resolve: update },
  { methods: ['DELETE'], path: '/users/:user', resolve: remove },
];
