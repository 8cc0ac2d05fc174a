import type { Route } from './http/context.ts';
import { launchRoutes } from './launch/routes.ts';
import { loginRoutes } from './login/routes.ts';
import { oidcRoutes } from './oidc/routes.ts';
import { samlRoutes } from './saml/routes.ts';
import { trustedIdpRoutes } from './trusted-idp/routes.ts';

/** Everything that a tenant answers, under its base URL. */
export const tenantRoutes: Route[] = [
  ...loginRoutes,
  ...launchRoutes,
  ...oidcRoutes,
  ...samlRoutes,
  ...trustedIdpRoutes,
];
