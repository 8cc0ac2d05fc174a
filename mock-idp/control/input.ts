// Reads what a control call names: its body, a tenant, a user.
import type * as z from 'zod';
import type { User } from '../config/schema.ts';
import { findUser, userById } from '../directory/users.ts';
import type { Context, TenantContext } from '../http/context.ts';
import { parseJson } from '../http/fetch-json.ts';
import { tenantBase } from '../http/urls.ts';
import { quote, quoteAll, Refusal } from '../refusal.ts';

/** The JSON body or, for a GET, the query. An empty body counts as `{}`. */
export function readInput<T>(context: Context, schema: z.ZodType<T>): T {
  const input =
    context.request.method === 'GET'
      ? Object.fromEntries(context.url.searchParams)
      : parseJson(context.body || '{}');
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) =>
    [path.join('.'), message].filter(Boolean).join(': '),
  );
  throw new Refusal({
    title: 'Bad input',
    cause: input === undefined ? 'The body is not JSON.' : `${problems.join('; ')}.`,
  });
}

/** The request as that tenant would see it. Without a key, the config's first tenant. */
export function asTenant(context: Context, key: string | undefined): TenantContext {
  const { tenants } = context.runtime.world;
  const tenant = key === undefined ? tenants.values().next().value : tenants.get(key);
  if (tenant) return { ...context, tenant, party: `idp/${tenant.key}`, base: tenantBase(context, tenant) };
  throw new Refusal({
    status: 404,
    title: 'Unknown tenant',
    cause: `There is no tenant ${quote(key)}.`,
    fix: `Use one of ${quoteAll(tenants.keys())}.`,
  });
}

export function requireUser(context: TenantContext, name: string | number): User {
  const user = typeof name === 'number' ? userById(context, name) : findUser(context, name);
  if (user) return user;
  throw new Refusal({
    status: 404,
    title: 'Unknown user',
    cause: `${context.tenant.name} has no user ${quote(name)}.`,
    fix: 'Give a username, an email or an id, and the "tenant" if it is not the first of the config.',
  });
}
