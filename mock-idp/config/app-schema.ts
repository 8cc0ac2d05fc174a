import * as z from 'zod';
import { formSchema } from './app-types/form.ts';
import { headerSchema } from './app-types/header.ts';
import { oidcSchema } from './app-types/oidc.ts';
import { samlSchema } from './app-types/saml.ts';
import { wsfedSchema } from './app-types/wsfed.ts';
import { scimSchema } from './scim-schema.ts';
import { besideOtherErrors, flag, id, list, text, url } from './values.ts';

const appTypes = z.strictObject({
  oidc: oidcSchema,
  saml: samlSchema,
  oauth: oidcSchema,
  wsfed: wsfedSchema,
  form: formSchema,
  header: headerSchema,
  quicklink: z.strictObject({ url }).describe('A tile that opens a URL.'),
});

export const APP_TYPES = appTypes.keyof().options;
export type AppTypeKey = (typeof APP_TYPES)[number];

export const appSchema = z
  .strictObject({
    id: id.optional(),
    name: text,
    /** Where people open the app itself. */
    url: url.optional(),
    visible: flag.default(true),
    roles: list(text),
    restricted: flag.optional().describe('With no roles, nobody may open the app.'),
    ...appTypes.partial().shape,
    scim: scimSchema.optional(),
  })
  .refine((app) => APP_TYPES.filter((type) => app[type]).length === 1, {
    error: `needs exactly one of ${APP_TYPES.join(', ')}`,
    ...besideOtherErrors,
  });
