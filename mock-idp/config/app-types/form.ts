import * as z from 'zod';
import { secret, text } from '../values.ts';
import { webUrl } from './web-url.ts';

export const formSchema = z
  .strictObject({
    login_url: webUrl,
    username_field: text.default('username').describe("The name of the form's username input."),
    password_field: text.default('password').describe("The name of the form's password input."),
    credentials: z
      .record(text, z.strictObject({ username: text, password: secret }))
      .default({})
      .describe("What to post, by the user's username or email."),
    hint: text.optional().describe('Shown to a user who is asked for their credentials.'),
  })
  .refine(
    (form) => form.username_field !== form.password_field,
    'needs different names for username_field and password_field',
  )
  .describe('An app that is signed in to by posting its login form.');
