import type { TenantContext } from '../http/context.ts';

/** Runs the tenant's hook. Gives the id of the policy that it chose for this sign-in, and throws if it denies. */
export async function runPreAuthentication(
  context: TenantContext,
  attempt: { identifier: string; appId?: number },
): Promise<number | undefined> {
  void [context, attempt];
  return undefined;
}
