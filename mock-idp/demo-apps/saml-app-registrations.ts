import { directory } from '../core/directory/directory.ts';
import { tenantViews } from '../core/directory/tenant-view.ts';
import type { Tenant } from '../core/directory/world.ts';
import type { Context } from '../core/http/context.ts';
import { samlIssuer } from '../core/http/saml-issuer.ts';
import { absoluteUrl, tenantBase } from '../core/http/urls.ts';
import { quote, Refusal } from '../formats/refusal.ts';

/** A tenant that has the demo app among its SAML apps. It serves as the app's connection to that IdP. */
export interface Registration {
  tenant: Tenant;
  idpBase: string;
  appId: number;
  entityId: string;
  acsUrl: string;
  slsUrl: string;
  /** Whether the IdP knows where to answer a LogoutRequest. */
  hasLogout: boolean;
  /** Also the IdP's entity id. */
  metadataUrl: string;
}

/**
 * Lists the tenants that have this app. The app learns only each IdP's metadata URL, which a real admin would
 * supply.
 */
export function registrationsOf(context: Context): [Registration, ...Registration[]] {
  const acsUrl = `${context.base}/acs`;
  const [first, ...others] = tenantViews(context).flatMap((view) => {
    const { tenant } = view;
    const app = directory.apps
      .list(view)
      .find(({ saml }) => saml && absoluteUrl(context, saml.acs_url) === acsUrl);
    if (!app?.saml) return [];
    const idpBase = tenantBase(context, tenant);
    const metadataUrl = samlIssuer(context, tenant, app.id);
    const own = { entityId: context.base, acsUrl, slsUrl: `${context.base}/sls` };
    return [{ ...own, hasLogout: Boolean(app.saml.slo_url), tenant, idpBase, appId: app.id, metadataUrl }];
  });
  if (first) return [first, ...others];
  throw new Refusal({
    reason: 'app-not-registered',
    status: 404,
    title: `${context.brand.name} has no identity provider`,
    cause: `No tenant in the config has a SAML app whose acs_url is ${quote(acsUrl)}.`,
    fix: `Give a tenant an app with saml: { entity_id: /${context.party}, acs_url: /${context.party}/acs }.`,
  });
}
