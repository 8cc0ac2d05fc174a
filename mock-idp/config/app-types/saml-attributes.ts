import * as z from 'zod';
import { userField } from '../user-schema.ts';

/** OneLogin's default attributes, each with the user field that fills it. */
export const DEFAULT_ATTRIBUTES = {
  'User.email': 'email',
  'User.FirstName': 'firstname',
  'User.LastName': 'lastname',
  memberOf: 'roles',
  PersonImmutableID: 'id',
};

export const samlAttribute = z.union(
  [
    userField,
    z.strictObject({
      field: userField.describe('The user field to send.'),
      join: z
        .string()
        .optional()
        .describe("Sends the field's values as one value, with this text between them."),
    }),
    z.strictObject({
      value: z.union([z.string(), z.number(), z.boolean()]).describe('The text that every user gets.'),
    }),
  ],
  'is not a user field, { field: roles, join: ";" } or { value: "some text" }',
);

export type SamlAttribute = z.output<typeof samlAttribute>;
