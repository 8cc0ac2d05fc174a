import type { Actor } from '../events/event.ts';
import type { PartyView } from '../sandbox/table.ts';
import type { Tenant, World } from './world.ts';

/** A tenant as it stands in one sandbox, at one moment. */
export interface TenantView extends PartyView {
  tenant: Tenant;
  /** Who acts, for the events. */
  actor?: Actor;
  /** Changes to the directory through this view record no event, and so reach neither webhooks nor SCIM. */
  isSilent?: boolean;
}

/** Another tenant, in the same sandbox. */
export function viewOf({ sandbox, now, allowance }: PartyView, tenant: Tenant): TenantView {
  return { sandbox, now, allowance, party: `idp/${tenant.key}`, tenant };
}

/** Every tenant of the world, in the same sandbox. */
export function tenantViews(view: PartyView & { runtime: { world: World } }): TenantView[] {
  return [...view.runtime.world.tenants.values()].map((tenant) => viewOf(view, tenant));
}
