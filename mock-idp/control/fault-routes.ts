import type { Context, Route } from '../http/context.ts';

export const faultRoutes: Route<Context>[] = [];
