import * as z from 'zod';
import { userField } from '../user-schema.ts';
import { secret } from '../values.ts';

/** OneLogin's default attributes, each with the user field that fills it. */
export const DEFAULT_ATTRIBUTES = {
  'User.email': 'email',
  'User.FirstName': 'firstname',
  'User.LastName': 'lastname',
  memberOf: 'roles',
  PersonImmutableID: 'id',
};

const FORMS = 'is not a user field, { field: roles, join: ";" } or { value: "some text" }';

const source = z
  .strictObject({
    field: userField.optional().describe('The user field to send.'),
    // Like a secret, a separator is kept as typed, so it may be a space.
    join: secret.optional().describe("Sends the field's values as one value, with this text between them."),
    value: z.string().optional().describe('The text that every user gets.'),
  })
  .refine(({ field, join, value }) => (value === undefined ? field : !field && !join), FORMS);

export const samlAttribute = z.union([userField, source], FORMS);

export type SamlAttribute = z.output<typeof samlAttribute>;
