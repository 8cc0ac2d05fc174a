import type { Context, Route } from '../http/context.ts';

export const simulationRoutes: Route<Context>[] = [];
