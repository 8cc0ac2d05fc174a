import type { Role, User } from '../../config/schema.ts';
import { CUSTOM_FIELD_PREFIX } from '../../config/user-schema.ts';
import { STATES, STATUS_CODES } from '../../config/user-status.ts';
import { isGranted } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import { listTrustedIdps } from '../../core/directory/trusted-idps.ts';
import { activityOf, isoTime, lockEnd, statusOf } from '../../core/directory/user-activity.ts';
import { fullName, readField } from '../../core/directory/users.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { splitList, unset, type Field, type Fields, type Filter, type Resource } from './resource.ts';
import { roleIds, type RoleLink } from './roles.ts';
import { fits } from './wildcard.ts';

const NOT_YET_ACTIVE: User['status'][] = ['unactivated', 'password_pending'];

const createdAt: Field<User> = (user, context) => isoTime(activityOf(context, user.id).createdAt);

const fields: Fields<User> = {
  id: (user) => user.id,
  email: (user) => user.email,
  username: (user) => user.username,
  firstname: (user) => user.firstname,
  lastname: (user) => user.lastname,
  phone: (user) => user.phone,
  company: (user) => user.company,
  department: (user) => user.department,
  title: (user) => user.title,
  samaccountname: (user) => user.samaccountname,
  custom_attributes: (user) => user.custom_attributes,
  status: (user, context) => STATUS_CODES[statusOf(context, user)],
  state: (user) => STATES.indexOf(user.state ?? 'approved'),
  trusted_idp_id: trustedIdpNumber,
  invalid_login_attempts: (user, context) => activityOf(context, user.id).failedAttempts,
  last_login: (user, context) => isoTime(activityOf(context, user.id).lastLoginAt),
  locked_until: (user, context) => isoTime(lockEnd(context, user.id)),
  created_at: createdAt,
  activated_at: (user, context) => (NOT_YET_ACTIVE.includes(user.status) ? null : createdAt(user, context)),
  updated_at: (user, context) => isoTime(activityOf(context, user.id).updatedAt),
  password_changed_at: (user, context) =>
    user.password && (isoTime(activityOf(context, user.id).passwordChangedAt) ?? createdAt(user, context)),
  ...unset('invitation_sent_at'),
  comment: (user) => user.comment,
  group_id: (user) => user.group_id,
  preferred_locale_code: (user) => user.preferred_locale_code,
  distinguished_name: (user) => user.distinguished_name,
  member_of: (user) => user.member_of,
  userprincipalname: (user) => user.userprincipalname,
  external_id: (user) => user.external_id,
  directory_id: (user) => user.directory_id,
  manager_ad_id: (user) => user.manager_ad_id,
  manager_user_id: (user) => user.manager_user_id,
};

const filter: Filter<User> = (name, value, context) => {
  if (name.startsWith(CUSTOM_FIELD_PREFIX)) return (user) => fits(value, readField(user, name));
  if (name === 'user_ids') return (user) => splitList(value).includes(String(user.id));
  if (name === 'role_ids') return (user) => splitList(value).some((id) => fits(id, roleIds(user, context)));
  if (name !== 'app_id') return undefined;
  const app = directory.apps.get(context, Number(value));
  return (user) => app !== undefined && isGranted(app, user);
};

export const v1User: Resource<User> = {
  name: 'User',
  fields: {
    ...fields,
    role_id: roleIds,
    openid_name: (user) => user.openid_name ?? user.email.split('@')[0],
    locale_code: (user) => user.preferred_locale_code,
    notes: (user) => user.notes,
  },
  filter,
};

export const v2User: Resource<User> = {
  name: 'User',
  fields: { ...fields, role_ids: roleIds },
  listed: [
    ...['id', 'username', 'email', 'firstname', 'lastname', 'phone', 'samaccountname', 'distinguished_name'],
    ...['member_of', 'external_id', 'directory_id', 'group_id', 'state', 'status', 'invalid_login_attempts'],
    ...['locked_until', 'last_login', 'created_at', 'updated_at', 'activated_at', 'password_changed_at'],
    'invitation_sent_at',
  ],
  filter,
};

export const appUser: Resource<User> = {
  name: 'User',
  fields: { ...fields, name: fullName },
  listed: ['id', 'firstname', 'lastname', 'username', 'email'],
};

export function roleUser(role: Role, link: RoleLink): Resource<User> {
  return {
    name: 'User',
    fields: {
      ...appUser.fields,
      assigned: (user) => user[link]?.includes(role.name) ?? false,
      ...unset('added_at', 'added_by'),
    },
    listed: ['id', 'name', 'username', 'email', 'added_at', 'added_by', 'assigned'],
    filter(name, value) {
      if (name !== 'name') return undefined;
      return (user) => fits(`*${value}*`, [fullName(user), user.username, user.email]);
    },
    flags: ['include_unassigned'],
  };
}

/** OneLogin's API identifies a Trusted IdP by a number, while the config identifies it by a name. */
function trustedIdpNumber(user: User, context: TenantContext): number | null {
  return listTrustedIdps(context).findIndex((idp) => idp.id === user.trusted_idp) + 1 || null;
}
