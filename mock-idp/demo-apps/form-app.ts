import type { Context, Route } from '../http/context.ts';

export const formAppRoutes: Route<Context>[] = [];
