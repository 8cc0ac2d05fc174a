import { hookRoutes } from './api/hooks/routes.ts';
import { apiLoginRoutes } from './api/login/routes.ts';
import { apiRoutes } from './api/routes.ts';
import { headerAppRoutes } from './app-types/header/routes.ts';
import { oauthRoutes } from './app-types/oauth/routes.ts';
import { oidcRoutes } from './app-types/oidc/routes.ts';
import { samlLogoutRoutes } from './app-types/saml/logout-routes.ts';
import { samlRoutes } from './app-types/saml/routes.ts';
import { wsfedRoutes } from './app-types/wsfed/routes.ts';
import type { Route } from './core/http/context.ts';
import { launchRoutes } from './launch/routes.ts';
import { loginRoutes } from './sign-in/routes.ts';
import { trustedIdpRoutes } from './sign-in/trusted-idp/routes.ts';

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
