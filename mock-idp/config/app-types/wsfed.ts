import * as z from 'zod';
import { userField } from '../user-schema.ts';
import { text } from '../values.ts';
import { webUrl } from './web-url.ts';

/** SAML 1.1 splits a claim type into a namespace and a name, at its last "/". */
const claimType = text.regex(/^.+\/[^/]+$/, 'is not a claim type, such as https://acme.example/claims/team');

export const wsfedSchema = z
  .strictObject({
    realm: text.describe("The app's wtrealm."),
    reply_url: webUrl.describe('Where tokens are posted.'),
    claims: z.record(claimType, userField).default({}).describe('The user field for each claim type.'),
  })
  .describe('A WS-Federation app.');
