// The config, indexed for look-ups. It never changes: every sandbox lays its own changes over it.
import type { App, Config, TenantConfig, User } from '../../config/schema.ts';

export interface Tenant extends TenantConfig {
  /** The key in the config, which is the tenant's subdomain. */
  key: string;
  /** Its place in the config, which picks its colour. */
  position: number;
  usersById: Map<number, User>;
  usersByIdentifier: Map<string, User>;
  appsById: Map<number, App>;
  appsByClientId: Map<string, App>;
}

export interface World {
  tenants: Map<string, Tenant>;
}

export function buildWorld(config: Config): World {
  const tenants = Object.entries(config.tenants).map(([key, tenant], position): [string, Tenant] => [
    key,
    {
      ...tenant,
      key,
      position,
      usersById: indexBy(tenant.users, (user) => [user.id]),
      usersByIdentifier: indexBy(tenant.users, identifiersOf),
      appsById: indexBy(tenant.apps, (app) => [app.id]),
      appsByClientId: indexBy(tenant.apps, ({ oidc, oauth }) => [(oidc ?? oauth)?.client_id ?? []].flat()),
    },
  ]);
  return { tenants: new Map(tenants) };
}

/** What a user may type to sign in, in lower case. */
export function identifiersOf({ username, email, samaccountname }: User): string[] {
  return [username, email, samaccountname ?? username].map((identifier) => identifier.toLowerCase());
}

function indexBy<T, Key>(items: T[], keysOf: (item: T) => Key[]): Map<Key, T> {
  return new Map(items.flatMap((item) => keysOf(item).map((key): [Key, T] => [key, item])));
}
