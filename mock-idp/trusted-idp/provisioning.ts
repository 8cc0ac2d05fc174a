import { completeUser, type User } from '../config/schema.ts';
import { findUser, nextUserId, saveUser } from '../directory/users.ts';
import type { TenantContext } from '../http/context.ts';
import { quote, Refusal } from '../refusal.ts';
import type { Arrival } from './upstream.ts';

/** The hub's account for whoever a Trusted IdP vouched for, made just in time where the IdP allows it. */
export function accountFor(context: TenantContext, arrival: Arrival): User {
  return findUser(context, arrival.identifier) ?? provision(context, arrival);
}

function provision(context: TenantContext, { idp, identifier, attributes }: Arrival): User {
  if (!idp.jit) {
    throw new Refusal({
      status: 403,
      title: 'No account',
      cause: `${idp.name} vouched for ${quote(identifier)}, who has no account at ${context.tenant.name}.`,
      fix: `Add the user, or turn on just-in-time provisioning (jit) for ${idp.name}.`,
    });
  }
  const first = (...names: string[]): string | undefined =>
    names.map((name) => attributes[name]?.[0]).find(Boolean);
  const fields = {
    username: identifier,
    firstname: first('User.FirstName', 'given_name'),
    lastname: first('User.LastName', 'family_name'),
    roles: idp.jit.roles,
    trusted_idp: idp.id,
  };
  const user = completeUser(
    { ...fields, id: nextUserId(context), status: 'active', custom_attributes: {} },
    context.tenant.key,
  );
  context.step.notes.push({ kind: 'provisioned', user: { id: user.id, email: user.email, ...fields } });
  return saveUser(context, user);
}
