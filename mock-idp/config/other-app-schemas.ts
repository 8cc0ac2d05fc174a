import * as z from 'zod';
import { userField } from './user-schema.ts';
import { secret, text, url } from './values.ts';

const webUrl = url.refine((value) => /^(\/|https?:)/i.test(value), 'is not an http or https URL');

/** SAML 1.1 splits a claim type into a namespace and a name, at its last "/". */
const claimType = text.regex(/^.+\/[^/]+$/, 'is not a claim type, such as https://acme.example/claims/team');

const headerName = text
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'is not a header name, such as X-Remote-User')
  .refine(
    (name) => !/^(host|connection|content-length|transfer-encoding|upgrade|expect|keep-alive)$/i.test(name),
    'belongs to HTTP itself: choose a name such as X-Remote-User',
  );

export const wsfedSchema = z.strictObject({
  realm: text,
  reply_url: webUrl,
  claims: z.record(claimType, userField).default({}),
});

export const formSchema = z
  .strictObject({
    login_url: webUrl,
    username_field: text.default('username'),
    password_field: text.default('password'),
    /** By the user's username or email at the tenant. */
    credentials: z.record(text, z.strictObject({ username: text, password: secret })).default({}),
    /** Shown to a user who is asked for their credentials. */
    hint: text.optional(),
  })
  .refine(
    (form) => form.username_field !== form.password_field,
    'needs different names for username_field and password_field',
  );

export const headerSchema = z.strictObject({
  upstream_url: webUrl.refine((value) => !/[?#]/.test(value), 'must have no query and no fragment'),
  headers: z.record(headerName, userField).default({ 'X-Remote-User': 'email' }),
});
