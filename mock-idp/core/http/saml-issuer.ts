// At OneLogin each SAML app has an IdP of its own, whose entity id is the URL of its metadata.
import { directory } from '../directory/directory.ts';
import { tenantViews } from '../directory/tenant-view.ts';
import type { Tenant } from '../directory/world.ts';
import type { Context } from './context.ts';
import { tenantBase } from './urls.ts';

export const METADATA_PATH = '/saml/metadata';

/** With a `domain` the issuer is at `app.`, unless another tenant's app has that id there. */
export function samlIssuer(context: Context, tenant: Tenant, appId: number): string {
  const { domain } = context.runtime.world;
  const isShared = domain && samlIdOwner(context, appId)?.key === tenant.key;
  return `${isShared ? `https://app.${domain}` : tenantBase(context, tenant)}${METADATA_PATH}/${appId}`;
}

/**
 * The tenant whose SAML app has this id at `app.`. It is the first that has such an app. Apps of the config come
 * before those that were added later, so that adding an app leaves their issuers alone.
 */
export function samlIdOwner(context: Context, appId: number): Tenant | undefined {
  const holders = tenantViews(context)
    .filter((view) => directory.apps.get(view, appId)?.saml)
    .map(({ tenant }) => tenant);
  return holders.find(({ configured }) => configured.apps.byId.get(appId)?.saml) ?? holders[0];
}
