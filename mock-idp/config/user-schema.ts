import * as z from 'zod';
import { mfaDeviceSchema } from './mfa-device-schema.ts';
import { email, id, list, numbered, oneOf, secret, text } from './values.ts';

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
    status: oneOf(['active', 'locked', 'suspended', 'password_expired']).default('active'),
    policy_id: id.optional(),
    mfa_devices: list(mfaDeviceSchema).transform(numbered(1)),
    trusted_idp: text.optional(),
    custom_attributes: z.record(text, z.union([z.string(), z.array(z.string())])).default({}),
  })
  .refine((user) => user.username ?? user.email, 'needs a username or an email');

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

export const userField = text.refine(
  (name) => USER_FIELDS.some((field) => field === name) || name.startsWith(CUSTOM_FIELD_PREFIX),
  `is not a user field: use one of ${USER_FIELDS.join(', ')}, or ${CUSTOM_FIELD_PREFIX}NAME`,
);
