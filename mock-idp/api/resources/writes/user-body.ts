// The fields that a write may send for a user.
import * as z from 'zod';
import { STATES, STATUS_CODES, STATUSES } from '../../../config/user-status.ts';
import { secret, text as name } from '../../../config/values.ts';
import { sentId } from './body.ts';

/** Null and an empty text both clear a field, which is then undefined. */
const text = z
  .string()
  .trim()
  .nullable()
  .transform((value) => value || undefined);
const numberOrText = z.preprocess((value) => (typeof value === 'number' ? String(value) : value), text);
const reference = z
  .preprocess((value) => (value === '' ? null : value), sentId.nullable())
  .transform((id) => id || undefined);

/** The API sends a status or a state as a number, and the directory keeps its name. */
function nameFromCode<Name>(names: readonly Name[], codeOf: (name: Name) => number): z.ZodType<Name> {
  return z.int().transform((code, check) => {
    const found = names.find((each) => codeOf(each) === code);
    if (found === undefined) check.addIssue('is invalid');
    return found ?? z.NEVER;
  });
}

export const state = nameFromCode(STATES, (each) => STATES.indexOf(each));

const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);
export const customAttributes = z.record(
  name,
  z.union([scalar, z.array(scalar), z.null()], 'must hold texts or lists of texts'),
);

const hashing = z
  .unknown()
  .refine((value) => !value, 'cannot be used, because the mock keeps passwords as plain text');

const shared = z.strictObject({
  id: sentId.nullable(),
  username: text,
  email: text.transform((value) => value?.toLowerCase()),
  samaccountname: text,
  firstname: text,
  lastname: text,
  phone: text,
  company: text,
  department: text,
  title: text,
  comment: text,
  distinguished_name: text,
  member_of: text,
  userprincipalname: text,
  preferred_locale_code: text,
  external_id: numberOrText,
  manager_ad_id: numberOrText,
  manager_user_id: reference,
  directory_id: reference,
  group_id: reference,
  trusted_idp_id: reference,
  custom_attributes: customAttributes.nullable(),
  status: nameFromCode(STATUSES, (each) => STATUS_CODES[each]).nullable(),
  state: state.nullable(),
  invalid_login_attempts: z.int().min(0, 'is invalid').nullable(),
  password: secret.nullable(),
  password_confirmation: z.string().nullable(),
  password_algorithm: hashing,
  salt: hashing,
});

/** Only the tenant sets these. They are dropped, so that a client can send back a user that it read. */
export const READ_ONLY = [
  'created_at',
  'updated_at',
  'activated_at',
  'invitation_sent_at',
  'last_login',
  'locked_until',
  'password_changed_at',
];

const roleIds = z.array(sentId).nullable();

export const v2UserBody = shared.extend({ role_ids: roleIds }).partial();

export const v1UserBody = shared
  .extend({ role_id: roleIds, locale_code: text, notes: text, openid_name: text })
  .partial()
  .transform(({ role_id, ...body }) => {
    const { locale_code, ...rest } = body;
    return {
      ...rest,
      role_ids: role_id,
      ...('locale_code' in body && { preferred_locale_code: locale_code }),
    };
  });

/** A field that was not sent is absent. */
export type UserBody = z.output<typeof v2UserBody>;
