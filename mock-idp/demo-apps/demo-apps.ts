import type { Context, Route } from '../http/context.ts';
import { samlAppRoutes } from './saml-app.ts';

/** A service provider that lives at `/sp/<key>/`. */
export interface DemoApp {
  key: string;
  name: string;
  routes: Route<Context>[];
}

export const demoApps: DemoApp[] = [
  { key: 'expenses', name: 'Expenses', routes: samlAppRoutes },
  { key: 'payroll', name: 'Payroll', routes: samlAppRoutes },
];
