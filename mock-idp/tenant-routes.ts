import { apiLoginRoutes } from './api/login/routes.ts';
import { apiRoutes } from './api/routes.ts';
import { hookRoutes } from './hooks/routes.ts';
import type { Route } from './http/context.ts';
import { launchRoutes } from './launch/routes.ts';
import { loginRoutes } from './login/routes.ts';
import { oidcRoutes } from './oidc/routes.ts';
import { samlRoutes } from './saml/routes.ts';
import { wsfedRoutes } from './wsfed/routes.ts';
import { oauthRoutes } from './oauth/routes.ts';
import { headerAppRoutes } from './header-app/routes.ts';
import { samlLogoutRoutes } from './saml/logout-routes.ts';
import { trustedIdpRoutes } from './trusted-idp/routes.ts';

/** Everything that a tenant answers, under its base URL. */
export const tenantRoutes: Route[] = [
  ...loginRoutes,
  ...launchRoutes,
  ...oidcRoutes,
  ...samlRoutes,
  ...wsfedRoutes,
  ...oauthRoutes,
  ...headerAppRoutes,
  ...samlLogoutRoutes,
  ...trustedIdpRoutes,
  ...hookRoutes,
  ...apiLoginRoutes,
  ...apiRoutes,
];
