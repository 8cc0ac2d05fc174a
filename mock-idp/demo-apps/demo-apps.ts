import type { Context, Route } from '../http/context.ts';

/** A service provider that lives at `/sp/<key>/`. */
export interface DemoApp {
  key: string;
  name: string;
  routes: Route<Context>[];
}

export const demoApps: DemoApp[] = [];
