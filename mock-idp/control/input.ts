// Reads what a control call names: a tenant, a user, or something else with a name.
import * as z from 'zod';
import type { User } from '../config/schema.ts';
import type { Mapping } from '../config/tree.ts';
import { directory } from '../core/directory/directory.ts';
import type { Context, TenantContext } from '../core/http/context.ts';
import { checkInput, readInput } from '../core/http/input.ts';
import { tenantBase } from '../core/http/urls.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';

export const inTenant = z.strictObject({ tenant: z.string().optional() });
export const forUser = inTenant.extend({ user: z.union([z.string(), z.number()]) });

/** The request as the tenant with this key would see it. The default is the config's first tenant. */
export function asTenant(context: Context, key: string | undefined): TenantContext {
  const { tenants } = context.runtime.world;
  const tenant = key === undefined ? tenants.values().next().value : tenants.get(key);
  if (tenant) return { ...context, tenant, party: `idp/${tenant.key}`, base: tenantBase(context, tenant) };
  throw new Refusal({
    status: 404,
    reason: 'unknown-tenant',
    title: 'Unknown tenant',
    cause: `There is no tenant ${quote(key)}.`,
    fix: `Use one of ${quoteAll(tenants.keys())}.`,
  });
}

/**
 * The tenant of a call, and its other fields. The query may name the tenant too: many clients send no body
 * with a DELETE, and the call must not then fall on the first tenant.
 */
export function readFields(control: Context): { context: TenantContext; fields: Mapping } {
  const { tenant, ...fields } = readInput(control, inTenant.loose());
  return {
    context: asTenant(control, tenant ?? control.url.searchParams.get('tenant') ?? undefined),
    fields,
  };
}

/** The tenant of a call that takes no other field. */
export function readTenant(control: Context): TenantContext {
  const { context, fields } = readFields(control);
  checkInput({ ...Object.fromEntries(control.url.searchParams), ...fields }, inTenant);
  return context;
}

export function requireUser(context: TenantContext, name: string | number): User {
  const user =
    (typeof name === 'string' && directory.users.find(context, name)) ||
    directory.users.get(context, Number(name));
  if (user) return user;
  throw new Refusal({
    status: 404,
    reason: 'unknown-user',
    title: 'Unknown user',
    cause: `${context.tenant.name} has no user ${quote(name)}.`,
    fix: 'Give a username, an email or an id, and the "tenant" if it is not the first of the config.',
  });
}

/** Finds an item by its id, or by its name in any letter case. */
export function requireNamed<T extends { id: string | number; name: string }>(
  kind: string,
  all: T[],
  name: string,
): T {
  const found =
    all.find(({ id }) => String(id) === name) ??
    all.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const fix = `Use the id or the name of one of ${quoteAll(all.map((each) => each.name))}.`;
  throw new Refusal({
    status: 404,
    reason: `unknown-${kind.toLowerCase().replaceAll(' ', '-')}`,
    title: `Unknown ${kind}`,
    cause: `There is no ${kind} ${quote(name)}.`,
    fix,
  });
}
