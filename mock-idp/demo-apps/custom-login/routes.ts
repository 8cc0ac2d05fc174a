import type { Context, Route } from '../../http/context.ts';

export const customLoginRoutes: Route<Context>[] = [];
