// The whole route table. `dispatch` answers from it, and the MSW handlers are generated from it.
import { apiHost } from './api/api-host.ts';
import { hookRoutes } from './api/hooks/routes.ts';
import { apiLoginRoutes } from './api/login/routes.ts';
import { apiRoutes } from './api/routes.ts';
import { appTypes } from './app-types/app-types.ts';
import { legacyOidcHost } from './app-types/oidc/legacy-host.ts';
import { controlRoutes } from './control/routes.ts';
import type { Route } from './core/http/context.ts';
import { createRouter } from './core/http/router.ts';
import type { SharedServices } from './core/http/shared-host.ts';
import { demoApps } from './demo-apps/demo-apps.ts';
import { appHost } from './launch/app-host.ts';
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

/** What the hosts offer that all tenants share under a `domain`. */
export const sharedServices: SharedServices = {
  api: apiHost(tenantRoutes),
  app: appHost,
  oidc: legacyOidcHost,
};

export const tenantRouter = createRouter(tenantRoutes);
export const controlRouter = createRouter(controlRoutes);
export const demoAppsByKey = new Map(
  demoApps.map(({ key, name, routes }) => [key, { name, router: createRouter(routes) }]),
);
