import * as z from 'zod';
import { typeKeyOf, typeOf } from '../app-types/app-types.ts';
import { OIDC } from '../app-types/oidc/dialects.ts';
import type { App } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { hostsOf } from '../core/directory/hosts.ts';
import { viewOf } from '../core/directory/tenant-view.ts';
import { listTrustedIdps } from '../core/directory/trusted-idps.ts';
import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { tenantBase } from '../core/http/urls.ts';
import { launchLink } from '../launch/links.ts';
import { asTenant, inTenant, requireNamed } from './input.ts';
import type { AppInfo, TenantInfo } from './types.ts';

export function appInfo(app: App): AppInfo {
  return { id: app.id, name: app.name, type: typeKeyOf(app), type_label: typeOf(app).label };
}

function listTenants(context: Context): Response {
  const tenants = [...context.runtime.world.tenants.values()].map((tenant): TenantInfo => {
    const url = tenantBase(context, tenant);
    const apps = directory.apps.list(viewOf(context, tenant)).map(appInfo);
    return { key: tenant.key, name: tenant.name, url, issuer: url + OIDC.path, apps };
  });
  return json(context, tenants);
}

const linkQuery = inTenant.extend({
  path: z.enum(['direct', 'hub-tile', 'relay-state', 'initiate']),
  app: z.string(),
  /** An empty value means no Trusted IdP. If it is left out, the tenant's first is used. */
  idp: z.string().optional(),
  login_hint: z.string().optional(),
});

async function buildLink(control: Context): Promise<Response> {
  const query = readInput(control, linkQuery);
  const context = asTenant(control, query.tenant);
  const idps = listTrustedIdps(context);
  const app = requireNamed('app', directory.apps.list(context), query.app);
  const defaultIdp = query.idp === undefined ? idps[0] : undefined;
  const idp = query.idp ? requireNamed('Trusted IdP', idps, query.idp) : defaultIdp;
  return json(
    control,
    await launchLink(context, { path: query.path, app, idp, loginHint: query.login_hint }),
  );
}

export const worldRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/tenants', resolve: listTenants },
  { methods: ['GET'], path: '/hosts', resolve: (context) => json(context, hostsOf(context.runtime.world)) },
  { methods: ['GET'], path: '/launch-link', resolve: buildLink },
];
