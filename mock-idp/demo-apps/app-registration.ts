import type { AppTypeKey } from '../config/app-schema.ts';
import type { AppOf } from '../config/schema.ts';
import { isApp } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import { tenantViews } from '../core/directory/tenant-view.ts';
import type { Tenant } from '../core/directory/world.ts';
import type { Context } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { absoluteUrl, tenantBase } from '../core/http/urls.ts';
import { quote, Refusal } from '../formats/refusal.ts';

export interface Registration<Type extends AppTypeKey> {
  tenant: Tenant;
  tenantUrl: string;
  app: AppOf<Type>;
}

/** Finds this demo app in a tenant's config: the app whose setting `key` is the URL of this demo app's `path`. */
export function findRegistration<Type extends AppTypeKey>(
  context: Context,
  type: Type,
  key: string & keyof NonNullable<AppOf<Type>[Type]>,
  path: string,
): Registration<Type> {
  const isOurs = ([name, value]: [string, unknown]): boolean =>
    name === key && absoluteUrl(context, String(value)).replace(/\/$/, '') === context.base + path;
  for (const view of tenantViews(context)) {
    const { tenant } = view;
    const app = directory.apps.list(view).find((each) => Object.entries(each[type] ?? {}).some(isOurs));
    if (isApp(app, type)) return { tenant, tenantUrl: tenantBase(context, tenant), app };
  }
  throw new Refusal({
    reason: 'app-not-registered',
    status: 404,
    title: `${context.brand.name} has no identity provider`,
    cause: `No tenant in the config has a "${type}" app whose ${key} is ${quote(context.base + path)}.`,
    fix: `Give a tenant a "${type}" app with ${key}: /${context.party}${path}.`,
  });
}

/**
 * Opens the app's launch link. An app that has no protocol for requesting a sign-in uses this for its sign-in
 * button.
 */
export function startAtTenant<Type extends AppTypeKey>(
  context: Context,
  { tenant, tenantUrl, app }: Registration<Type>,
): Response {
  context.step.notes.push({ kind: 'discovery', way: 'button', idp: tenant.name, asked: true });
  return redirect(context, `${tenantUrl}/start/${app.id}`);
}
