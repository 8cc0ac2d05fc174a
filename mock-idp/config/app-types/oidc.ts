import * as z from 'zod';
import { userField } from '../user-schema.ts';
import { besideOtherErrors, list, oneOf, seconds, secret, text, url } from '../values.ts';

export const CLIENT_AUTH_METHODS = ['client_secret_basic', 'client_secret_post', 'none'] as const;

export const oidcSchema = z
  .strictObject({
    client_id: text,
    client_secret: secret.optional(),
    token_endpoint_auth_method: oneOf(CLIENT_AUTH_METHODS).optional(),
    login_url: url.optional(),
    redirect_uris: list(url),
    post_logout_redirect_uris: list(url),
    access_token_ttl: seconds.default(3600),
    id_token_ttl: seconds.default(7200),
    refresh_token_ttl: seconds.optional(),
    refresh_reuse_seconds: z
      .int()
      .min(0)
      .optional()
      .describe('How long a spent refresh token still works. The default is 0.'),
    params: z.record(text, userField).default({}),
  })
  .refine(
    ({ client_secret: secret, token_endpoint_auth_method: method }) =>
      secret ?? (method !== 'client_secret_basic' && method !== 'client_secret_post'),
    {
      path: ['token_endpoint_auth_method'],
      error: 'needs a client_secret',
      ...besideOtherErrors,
    },
  )
  .transform((oidc) => ({
    ...oidc,
    token_endpoint_auth_method:
      oidc.token_endpoint_auth_method ?? (oidc.client_secret ? 'client_secret_basic' : 'none'),
  }));

export type OidcSettings = z.output<typeof oidcSchema>;
