import * as z from 'zod';
import { mfaDeviceSchema } from './mfa-device-schema.ts';
import { fold, nearest } from './nearest.ts';
import { STATES, STATUSES } from './user-status.ts';
import { besideOtherErrors, email, id, list, numbered, oneOf, secret, text } from './values.ts';

const keptText = text.optional().describe('Kept for the REST API.');
const keptId = id.optional().describe('Kept for the REST API.');

export const userSchema = z
  .strictObject({
    id: id.optional(),
    username: text.optional(),
    email: email.optional(),
    samaccountname: text.optional(),
    password: secret.optional(),
    firstname: text.optional(),
    lastname: text.optional(),
    phone: text.optional(),
    company: text.optional(),
    department: text.optional(),
    title: text.optional(),
    roles: list(text),
    admin_of: z.array(text).optional().describe('The roles that list this user as an admin.'),
    group_id: id.optional().describe('The id of a group.'),
    status: oneOf(STATUSES).default('active'),
    state: oneOf(STATES).optional().describe('Only an approved user signs in, which is the default.'),
    policy_id: id.optional(),
    mfa_devices: list(mfaDeviceSchema).transform(numbered(1)),
    trusted_idp: text.optional(),
    custom_attributes: z.record(text, z.union([z.string(), z.array(z.string())])).default({}),
    comment: keptText,
    distinguished_name: keptText,
    external_id: keptText,
    manager_ad_id: keptText,
    member_of: keptText,
    notes: keptText,
    openid_name: keptText,
    preferred_locale_code: keptText,
    userprincipalname: keptText,
    directory_id: keptId,
    manager_user_id: keptId,
  })
  .refine((user) => user.username ?? user.email, {
    error: 'needs a username or an email',
    ...besideOtherErrors,
  });

/** The user fields that a claim, an attribute or a header can carry, besides `custom_attributes.NAME`. */
export const USER_FIELDS = [
  'id',
  'username',
  'email',
  'samaccountname',
  'firstname',
  'lastname',
  'phone',
  'company',
  'department',
  'title',
  'roles',
] as const;

export const CUSTOM_FIELD_PREFIX = 'custom_attributes.';

function spellField(typed: string): string {
  if (typed.toLowerCase().startsWith(CUSTOM_FIELD_PREFIX))
    return CUSTOM_FIELD_PREFIX + typed.slice(CUSTOM_FIELD_PREFIX.length);
  return USER_FIELDS.find((field) => field === fold(typed)) ?? typed;
}

function notAField(typed: string): string {
  const near = nearest(typed, USER_FIELDS);
  if (near) return `is not a user field; did you mean "${near}"?`;
  return `is not a user field: use one of ${USER_FIELDS.join(', ')}, or ${CUSTOM_FIELD_PREFIX}NAME`;
}

export const userField = text
  .overwrite(spellField)
  .refine((name) => USER_FIELDS.some((field) => field === name) || name.startsWith(CUSTOM_FIELD_PREFIX), {
    error: ({ input }) => notAField(String(input)),
  });
