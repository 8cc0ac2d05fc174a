import type { Context, Route } from '../http/context.ts';

export const oauthAppRoutes: Route<Context>[] = [];
