// The top-level key `domain`, under which the mock answers at OneLogin's own addresses.
import { text } from './values.ts';

/** The names under the domain that all tenants share, each with the service that it offers. */
export const SHARED_HOSTS = {
  'api.us': 'api',
  'api.eu': 'api',
  app: 'app',
  'openid-connect': 'oidc',
  'openid-connect-eu': 'oidc',
} as const;

export const domainSchema = text
  .toLowerCase()
  .regex(
    /^([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]([a-z0-9-]*[a-z0-9])?$/,
    'is not a domain: write a name such as onelogin.com, with no scheme, port, path or wildcard',
  )
  .describe("Serves each tenant at https://<subdomain>.<domain>, and OneLogin's shared hosts beside them.");
