// A host under the `domain` that all tenants share. Its URL names no tenant, so something in the request has to.
import type { ServiceName } from '../../config/domain.ts';
import { quoteAll, Refusal } from '../../formats/refusal.ts';
import { viewOf } from '../directory/tenant-view.ts';
import type { Tenant } from '../directory/world.ts';
import { answer } from './answer.ts';
import type { Brand, Context, TenantContext } from './context.ts';
import { warn } from './refusals.ts';
import type { Router } from './router.ts';
import { tenantBase } from './urls.ts';

/** The tenants that a request could be for. */
export interface Claim {
  /** What was looked up, as the start of a sentence: `The client id "portal"`. */
  clue: string;
  owners: TenantContext[];
}

export interface SharedService {
  router: Router<TenantContext>;
  /**
   * `candidates` has the request as each tenant would see it. The result is undefined if the request names nothing
   * that a tenant could own.
   */
  claim(context: Context, candidates: TenantContext[]): Claim | undefined | Promise<Claim | undefined>;
}

export type SharedServices = Record<ServiceName, SharedService>;

export function tenantBrand({ name, position }: Tenant): Brand {
  return { name, kind: 'Identity provider', colour: position + 1 };
}

/** The request as each tenant would see it, in the order of the config. */
export function asEachTenant(context: Context): TenantContext[] {
  return [...context.runtime.world.tenants.values()].map((tenant) => ({
    ...context,
    ...viewOf(context, tenant),
    base: tenantBase(context, tenant),
    brand: tenantBrand(tenant),
  }));
}

/**
 * Has the tenant that owns the request answer it. A request that no tenant owns goes to the first, which refuses it
 * in OneLogin's usual words.
 */
export async function answerAtSharedHost(
  context: Context,
  service: SharedService,
  failure?: Refusal,
): Promise<Response> {
  const matches = service.router.match(context.path);
  context.segments = matches[0]?.segments ?? {};
  const candidates = asEachTenant(context);
  const claim = matches.length > 0 && !failure ? await service.claim(context, candidates) : undefined;
  const [chosen] = [...(claim?.owners ?? []), ...candidates];
  if (!chosen || matches.length === 0) return answer(context, [], failure);
  if (claim && claim.owners.length > 1) return answer(chosen, matches, severalTenants(claim));
  if (claim?.owners.length === 0 && candidates.length > 1)
    warn(context, `${claim.clue} belongs to no tenant, so the first, ${chosen.tenant.name}, refuses it.`);
  context.step.to = chosen.party;
  // A call that the route makes has to come from the tenant, so the context itself is changed, and not a copy.
  const { tenant, party, base, brand } = chosen;
  return answer(Object.assign(context, { tenant, party, base, brand }), matches, failure);
}

function severalTenants({ clue, owners }: Claim): Refusal {
  return new Refusal({
    reason: 'several-tenants',
    // Most formats carry only the title, so it names the tenants.
    title: `${clue} fits several tenants: ${quoteAll(owners.map(({ tenant }) => tenant.key))}`,
    cause: 'All tenants share this host, so it cannot tell which of them is meant.',
    fix: `Make the ids differ between tenants, as they do at OneLogin, or call a tenant's own host: ${quoteAll(owners.map(({ base }) => base))}.`,
  });
}
