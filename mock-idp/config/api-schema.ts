import * as z from 'zod';
import { userField } from './user-schema.ts';
import { list, text } from './values.ts';

/** The mock sets these claims of an access token itself. */
const OWN_CLAIMS = [
  'jti',
  'sub',
  'iss',
  'iat',
  'exp',
  'nbf',
  'scope',
  'aud',
  'azp',
  'auth_time',
  'launchpath',
];

const claimName = text.refine(
  (name) => !OWN_CLAIMS.includes(name),
  'is a reserved claim: choose another name',
);
// RFC 6749 §3.3.
const scope = text.regex(/^[!#-[\]-~]*$/, 'is not one scope: use ASCII with no space, quote or backslash');

export const apiSchema = z.strictObject({
  resource: text.describe('The value of the resource parameter that asks for this API.'),
  audiences: list(text).describe("The access token's audiences. By default the resource."),
  scopes: list(scope).describe("The API's own scopes."),
  claims: z
    .record(claimName, userField)
    .default({})
    .describe('The user field for each claim of the access token.'),
  clients: list(text).describe('The client ids that may ask for this API. By default all may.'),
});

export type Api = z.output<typeof apiSchema>;
