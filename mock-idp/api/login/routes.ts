import type { Route } from '../../http/context.ts';

export const apiLoginRoutes: Route[] = [];
