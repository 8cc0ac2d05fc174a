import type { Context, Route } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { labProvisioningRoutes } from './lab-provisioning.ts';
import { labWorld } from './lab-world.ts';
import { sampleHookRoutes } from './sample-hook-routes.ts';
import { trustedIdpRoutes } from './trusted-idp-routes.ts';

export const labRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/lab', resolve: (context) => json(context, labWorld(context)) },
  ...labProvisioningRoutes,
  ...trustedIdpRoutes,
  ...sampleHookRoutes,
];
