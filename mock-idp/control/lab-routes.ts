import type { Context, Route } from '../http/context.ts';

export const labRoutes: Route<Context>[] = [];
