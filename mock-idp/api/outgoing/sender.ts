import { viewOf } from '../../core/directory/tenant-view.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { tenantBrand } from '../../core/http/shared-host.ts';
import { tenantBase } from '../../core/http/urls.ts';

/**
 * Gives a tenant as it stands now, for work that outlives the request that caused it. Call it again after each wait.
 * The result is undefined once the sandbox has been reset or deleted, or the tenant has left the config.
 */
export function senderFor(cause: Context, key: string): TenantContext | undefined {
  const { runtime, sandbox } = cause;
  const tenant = runtime.world.tenants.get(key);
  if (!tenant || runtime.sandboxes.get(sandbox.id) !== sandbox) return undefined;
  const sender: TenantContext = {
    ...cause,
    ...viewOf({ sandbox, party: cause.party, now: runtime.now() + sandbox.clockOffsetMs }, tenant),
    actor: undefined,
    base: tenantBase(cause, tenant),
    brand: tenantBrand(tenant),
    fetch: (url, init) => cause.fetchAs(sender, url, init),
  };
  return sender;
}
