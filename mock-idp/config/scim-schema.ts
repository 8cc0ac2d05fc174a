import * as z from 'zod';
import { hasNoCredentials, webUrl } from './app-types/web-url.ts';
import { headerValue, requestHeaders } from './request-headers.ts';
import { scimTemplate } from './scim-template.ts';
import { userField } from './user-schema.ts';
import { flag, oneOf } from './values.ts';

export const scimSchema = z
  .strictObject({
    url: webUrl
      .refine((value) => !/[?#]/.test(value), 'must have no query and no fragment')
      .refine(hasNoCredentials, 'must have no password: use "token" or "headers"')
      .refine((value) => !/\/Users\/*$/.test(value), 'is the base URL: leave out "/Users"')
      .describe("The base URL of the app's SCIM server, without /Users."),
    token: headerValue.optional().describe('The bearer token.'),
    username: userField.default('username').describe('The user field that becomes userName.'),
    template: scimTemplate
      .optional()
      .describe(
        "The JSON that is sent for a user, as a map or as text. Its strings may hold OneLogin's macros.",
      ),
    headers: requestHeaders.describe('More headers for each call.'),
    groups: flag.default(false).describe('Whether roles are sent as groups.'),
    group_patch: oneOf(['value', 'filter']).default('value').describe('How a PATCH names a member.'),
    on_delete: oneOf(['delete', 'suspend', 'nothing'])
      .default('delete')
      .describe('What happens in the app when a user is deleted or loses access.'),
    on_suspend: oneOf(['suspend', 'nothing'])
      .default('suspend')
      .describe('What happens in the app when a user is suspended.'),
  })
  .describe("Provisions the app's users by SCIM 2.0.");

export type ScimSettings = z.output<typeof scimSchema>;
