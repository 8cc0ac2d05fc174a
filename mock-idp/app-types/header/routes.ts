import type { Route } from '../../core/http/context.ts';
import { PROXY_PATH } from './addresses.ts';
import { proxy } from './proxy.ts';

export const proxyRoutes: Route[] = [
  { methods: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'], path: `${PROXY_PATH}/:appId/*`, resolve: proxy },
];
