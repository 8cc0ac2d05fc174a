import * as z from 'zod';
import { userField } from './user-schema.ts';
import { text, url } from './values.ts';

export const wsfedSchema = z.strictObject({ realm: text, reply_url: url });

export const formSchema = z.strictObject({
  login_url: url,
  username_field: text.default('username'),
  password_field: text.default('password'),
});

export const headerSchema = z.strictObject({ upstream_url: url, headers: z.record(text, userField) });
