import type { Context, Route } from '../core/http/context.ts';
import { customLoginRoutes } from './custom-login/routes.ts';
import { discoveryRoutes } from './discovery/routes.ts';
import { formAppRoutes } from './form-app.ts';
import { headerAppRoutes } from './header-app.ts';
import { HELPDESK } from './helpdesk/records.ts';
import { helpdeskRoutes } from './helpdesk/routes.ts';
import { oauthAppRoutes } from './oauth-app.ts';
import { samlAppRoutes } from './saml-app.ts';
import { wsfedAppRoutes } from './wsfed-app.ts';

/** A service provider that lives at `/sp/<key>/`. */
export interface DemoApp {
  key: string;
  name: string;
  routes: Route<Context>[];
}

export const demoApps: DemoApp[] = [
  { key: 'expenses', name: 'Expenses', routes: samlAppRoutes },
  { key: 'payroll', name: 'Payroll', routes: samlAppRoutes },
  { key: 'intranet', name: 'Intranet', routes: wsfedAppRoutes },
  { key: 'timesheets', name: 'Timesheets', routes: formAppRoutes },
  { key: 'reports', name: 'Reports', routes: headerAppRoutes },
  { key: 'wiki', name: 'Wiki', routes: oauthAppRoutes },
  { key: 'discovery', name: 'Discovery', routes: discoveryRoutes },
  { key: HELPDESK, name: 'Helpdesk', routes: helpdeskRoutes },
  { key: 'custom-login', name: 'Custom login', routes: customLoginRoutes },
];
