import type { Context, Route } from '../http/context.ts';

export const wsfedAppRoutes: Route<Context>[] = [];
