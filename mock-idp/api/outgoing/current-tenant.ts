import { viewOf } from '../../core/directory/tenant-view.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { tenantBrand } from '../../core/http/shared-host.ts';
import { tenantBase } from '../../core/http/urls.ts';

/**
 * Gives a tenant as it stands now, for work that outlives the request that triggered it. Call it again after each wait.
 * The result is undefined once the sandbox has been reset or deleted, or the tenant has left the config.
 */
export function currentTenant(trigger: Context, key: string): TenantContext | undefined {
  const { runtime, sandbox } = trigger;
  const tenant = runtime.world.tenants.get(key);
  if (!tenant || runtime.sandboxes.get(sandbox.id) !== sandbox) return undefined;
  const context: TenantContext = {
    ...trigger,
    ...viewOf({ sandbox, party: trigger.party, now: runtime.now() + sandbox.clockOffsetMs }, tenant),
    actor: undefined,
    base: tenantBase(trigger, tenant),
    brand: tenantBrand(tenant),
    fetch: (url, init) => trigger.fetchAs(context, url, init),
  };
  return context;
}
