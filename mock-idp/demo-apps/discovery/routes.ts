import type { Context, Route } from '../../http/context.ts';

export const discoveryRoutes: Route<Context>[] = [];
