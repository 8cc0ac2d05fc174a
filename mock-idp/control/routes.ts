import type { Context, Route } from '../core/http/context.ts';
import { checkSameOrigin, checkToken, unlock } from './access.ts';
import { appRoutes } from './app-routes.ts';
import { configRoutes } from './config-routes.ts';
import { faultRoutes } from './fault-routes.ts';
import { healthRoute } from './health.ts';
import { keyRoutes } from './key-routes.ts';
import { labRoutes } from './lab-routes.ts';
import { mfaRoutes } from './mfa-routes.ts';
import { provisioningRoutes } from './provisioning-routes.ts';
import { sandboxRoutes } from './sandbox-routes.ts';
import { scimAuditRoutes } from './scim-audit/routes.ts';
import { sessionRoutes } from './session-routes.ts';
import { setupRoutes } from './setup-routes.ts';
import { simulationRoutes } from './simulation-routes.ts';
import { tokenRoutes } from './token-routes.ts';
import { traceRoutes } from './trace-routes.ts';
import { userRoutes } from './user-routes.ts';
import { worldRoutes } from './world-routes.ts';

function guarded(route: Route<Context>): Route<Context> {
  return {
    ...route,
    backChannel: true,
    resolve(context) {
      checkSameOrigin(context);
      checkToken(context);
      return route.resolve(context);
    },
  };
}

export const controlRoutes: Route<Context>[] = [
  healthRoute,
  { methods: ['GET'], path: '/unlock', anySandbox: true, resolve: unlock },
  ...[
    sandboxRoutes,
    worldRoutes,
    setupRoutes,
    appRoutes,
    configRoutes,
    labRoutes,
    userRoutes,
    provisioningRoutes,
    scimAuditRoutes,
    sessionRoutes,
    tokenRoutes,
    faultRoutes,
    keyRoutes,
    mfaRoutes,
    simulationRoutes,
    traceRoutes,
  ]
    .flat()
    .map(guarded),
];
