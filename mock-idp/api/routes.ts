import type { Route, TenantContext } from '../core/http/context.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { refuseV2 } from './v2-format.ts';
import { credentialRoutes } from './credential-routes.ts';
import { NO_ROUTE, refuseV1 } from './envelope.ts';
import { eventRoutes } from './events/routes.ts';
import { resourceRoutes } from './resources/routes.ts';
import { writeRoutes } from './resources/writes/routes.ts';

const anyCall = {
  methods: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
  backChannel: true,
  resolve: noRoute,
} satisfies Partial<Route>;

/** These end in catch-alls, so they go after every other route under /api. */
export const apiRoutes: Route[] = [
  ...credentialRoutes,
  ...eventRoutes,
  ...resourceRoutes,
  ...writeRoutes,
  { ...anyCall, path: '/api/2/*', refuse: refuseV2 },
  { ...anyCall, path: '/api/*', refuse: refuseV1 },
  { ...anyCall, path: '/auth/*', refuse: refuseV1 },
];

function noRoute({ request, path }: TenantContext): never {
  throw new Refusal({
    reason: 'api-no-route',
    status: 404,
    title: NO_ROUTE,
    cause: `The mock's API has no ${request.method} ${quote(path)}.`,
    fix: 'Check the method and the path against docs/reference/api.md. Apps and groups can only be read.',
  });
}
