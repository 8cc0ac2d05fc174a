// The config, indexed for look-ups. Requests never change it: every sandbox lays its own changes over it.
import { subdomainUrl } from '../../config/domain.ts';
import type { App, Config, Role, TenantConfig, User } from '../../config/schema.ts';

export interface Entry {
  id: number;
}

export interface Index<T extends Entry> {
  entries: T[];
  byId: Map<number, T>;
  byKey: Map<string, T>;
  keysOf(entry: T): string[];
}

export interface Tenant extends Omit<TenantConfig, 'users' | 'roles' | 'apps'> {
  /** The key in the config, which is the tenant's subdomain. */
  key: string;
  /** The tenant's place in the config, which picks its colour. */
  position: number;
  /** These lack a sandbox's changes, so read them through `directory`. */
  configured: { users: Index<User>; roles: Index<Role>; apps: Index<App> };
}

export interface World {
  /** With a domain, every tenant has a `base_url`: its own, or else its subdomain. */
  domain?: string;
  tenants: Map<string, Tenant>;
}

export function buildWorld(config: Config): World {
  const { domain } = config;
  const tenants = Object.entries(config.tenants).map(
    ([key, { users, roles, apps, ...settings }], position): Tenant => ({
      ...settings,
      base_url: settings.base_url ?? (domain && subdomainUrl(key, domain)),
      key,
      position,
      configured: {
        users: indexOf(users, identifiersOf),
        roles: indexOf(roles, ({ name }) => [name]),
        apps: indexOf(apps, ({ oidc, oauth }) => [(oidc ?? oauth)?.client_id ?? []].flat()),
      },
    }),
  );
  return { domain, tenants: new Map(tenants.map((tenant) => [tenant.key, tenant])) };
}

/** What a user may type to sign in, in lower case. */
export function identifiersOf({ username, email, samaccountname }: User): string[] {
  return [username, email, samaccountname ?? username].map((identifier) => identifier.toLowerCase());
}

function indexOf<T extends Entry>(entries: T[], keysOf: (entry: T) => string[]): Index<T> {
  return {
    entries,
    byId: new Map(entries.map((entry) => [entry.id, entry])),
    byKey: new Map(entries.flatMap((entry) => keysOf(entry).map((key): [string, T] => [key, entry]))),
    keysOf,
  };
}
