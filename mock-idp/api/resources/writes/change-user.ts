// Checks a change to a user, and saves it.
import { completeUser, type User } from '../../../config/schema.ts';
import { email as emailSchema } from '../../../config/values.ts';
import { directory } from '../../../core/directory/directory.ts';
import { listTrustedIdps } from '../../../core/directory/trusted-idps.ts';
import { endLocks } from '../../../core/directory/unlock.ts';
import { recordActivity } from '../../../core/directory/user-activity.ts';
import type { TenantContext } from '../../../core/http/context.ts';
import { quote } from '../../../formats/refusal.ts';
import { invalid, requireAll } from './body.ts';
import type { UserBody } from './user-body.ts';

type Draft = Parameters<typeof completeUser>[0];

/** Setting a password makes a user with one of these statuses active. */
const NEEDS_PASSWORD: User['status'][] = ['password_pending', 'password_expired', 'awaiting_password_reset'];

export function changeUser(context: TenantContext, before: Draft, body: UserBody): User {
  /* eslint-disable-next-line @typescript-eslint/no-unused-vars -- these are not stored */
  const { id, password_algorithm, salt, password, password_confirmation, ...fields } = body;
  const { status, state, role_ids, trusted_idp_id, custom_attributes, invalid_login_attempts, ...plain } =
    fields;
  const draft: Draft = { ...before, ...plain };
  if (password || password_confirmation) {
    if (password !== password_confirmation) {
      const cause = '"password" and "password_confirmation" must both be sent, with the same value.';
      throw invalid(context, "Password doesn't match confirmation", cause);
    }
    draft.password = password ?? undefined;
    if (NEEDS_PASSWORD.includes(draft.status)) draft.status = 'active';
  }
  if (status) draft.status = status;
  if (state) draft.state = state;
  if (role_ids)
    draft.roles = requireAll(context, 'Role', directory.roles.list(context), role_ids).map(
      ({ name }) => name,
    );
  if ('trusted_idp_id' in body) draft.trusted_idp = trustedIdpName(context, trusted_idp_id);
  if (custom_attributes) draft.custom_attributes = mergeAttributes(before, custom_attributes);
  if (body.group_id) requireAll(context, 'Group', context.tenant.groups, [body.group_id]);
  if (body.manager_user_id)
    requireAll(context, 'User', directory.users.list(context), [body.manager_user_id]);

  const user = completeUser(draft, context.tenant.key);
  checkSignInNames(context, user, before);
  directory.users.save(context, user);
  if (typeof invalid_login_attempts === 'number')
    recordActivity(context, user.id, { failedAttempts: invalid_login_attempts });
  if (status === 'active') endLocks(context, user, before.status);
  return user;
}

/** The API numbers the Trusted IdPs from 1, in the config's order. */
function trustedIdpName(context: TenantContext, number: number | undefined): string | undefined {
  const idps = listTrustedIdps(context).map((idp, index) => ({ id: index + 1, name: idp.id }));
  return requireAll(context, 'Trusted IdP', idps, number ? [number] : [])[0]?.name;
}

/** Attributes that are not sent stay, and an empty value removes one. */
function mergeAttributes(
  before: Draft,
  sent: NonNullable<UserBody['custom_attributes']>,
): User['custom_attributes'] {
  const merged = new Map(Object.entries(before.custom_attributes));
  for (const [name, value] of Object.entries(sent)) {
    if (value) merged.set(name, value);
    else merged.delete(name);
  }
  return Object.fromEntries(merged);
}

function checkSignInNames(context: TenantContext, user: User, before: Draft): void {
  if (!user.username)
    throw invalid(
      context,
      'Username or email is required',
      'The user would have neither a username nor an email.',
    );
  if (user.email !== before.email && !emailSchema.safeParse(user.email).success) {
    const cause = `The user's email would be ${quote(user.email)}, which is not an email address.`;
    throw invalid(context, 'Email is invalid', cause, 'Send an "email" such as name@acme.example.');
  }
  const names = { Username: user.username, Email: user.email, Samaccountname: user.samaccountname };
  for (const [field, name] of Object.entries(names)) {
    const owner = name && directory.users.find(context, name);
    if (!owner || owner.id === user.id) continue;
    const cause = `User ${owner.id} of ${context.tenant.name} already signs in as ${quote(name)}.`;
    throw invalid(context, `${field} has already been taken`, cause);
  }
}
