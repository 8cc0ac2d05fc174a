import { hookRoutes } from './api/hooks/routes.ts';
import { apiLoginRoutes } from './api/login/routes.ts';
import { apiRoutes } from './api/routes.ts';
import { appTypes } from './app-types/app-types.ts';
import type { Route } from './core/http/context.ts';
import { launchRoutes } from './launch/routes.ts';
import { loginRoutes } from './sign-in/routes.ts';
import { trustedIdpRoutes } from './sign-in/trusted-idp/routes.ts';

/** Everything that a tenant answers, under its base URL. */
export const tenantRoutes: Route[] = [
  ...loginRoutes,
  ...launchRoutes,
  ...appTypes.flatMap((type) => type.routes),
  ...trustedIdpRoutes,
  ...hookRoutes,
  ...apiLoginRoutes,
  ...apiRoutes,
];
