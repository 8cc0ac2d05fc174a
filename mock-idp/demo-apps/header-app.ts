import type { Context, Route } from '../http/context.ts';

export const headerAppRoutes: Route<Context>[] = [];
