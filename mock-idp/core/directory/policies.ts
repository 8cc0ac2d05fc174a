import { BUILT_IN_POLICY, type Policy } from '../../config/policy-schema.ts';
import type { User } from '../../config/schema.ts';
import type { Tenant } from './world.ts';

export function policyById(tenant: Tenant, id: number | undefined): Policy | undefined {
  return tenant.policies.find((policy) => policy.id === id);
}

/** Gives the user's own policy, or else the tenant's default. An unknown user gets the default too. */
export function policyOf(tenant: Tenant, user: User | undefined): Policy {
  return (
    policyById(tenant, user?.policy_id) ?? tenant.policies.find((policy) => policy.default) ?? BUILT_IN_POLICY
  );
}
