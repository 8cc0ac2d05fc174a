import * as z from 'zod';
import { domain, flag, id, list, oneOf, text, url } from './values.ts';

export const trustedIdpSchema = z
  .strictObject({
    id: text.optional(),
    name: text,
    protocol: oneOf(['saml', 'oidc', 'oauth']),
    tenant: text,
    app_id: id,
    default: flag.default(false),
    login_button: flag.default(false),
    email_domains: list(domain),
    send_login_hint: flag.default(false),
    allowed_redirect_uris: list(url),
    jit: z.strictObject({ roles: list(text) }).optional(),
  })
  .transform((idp) => ({ ...idp, id: idp.id ?? idp.name.toLowerCase() }));

export type TrustedIdp = z.output<typeof trustedIdpSchema>;
