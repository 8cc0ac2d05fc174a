import * as z from 'zod';
import { userField } from './user-schema.ts';
import { list, text } from './values.ts';

export const apiSchema = z.strictObject({
  resource: text.describe('The value of the resource parameter that asks for this API.'),
  audiences: list(text).describe("The access token's audiences. By default the resource."),
  scopes: list(text).describe("The API's own scopes."),
  claims: z
    .record(text, userField)
    .default({})
    .describe('The user field for each claim of the access token.'),
  clients: list(text).describe('The client ids that may ask for this API.'),
});

export type Api = z.output<typeof apiSchema>;
