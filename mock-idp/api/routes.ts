import type { Route } from '../http/context.ts';
import { credentialRoutes } from './credential-routes.ts';

export const apiRoutes: Route[] = [...credentialRoutes];
