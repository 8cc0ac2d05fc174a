// Collects a config's ids and names. This works on an invalid config too, so its references can still be checked.
import { FIRST_IDS, signInNames } from './schema.ts';
import { isMapping, type Mapping } from './tree.ts';
import { numbered } from './values.ts';

export interface UserOutline {
  id?: number;
  username?: string;
  email?: string;
  samaccountname?: string;
  roles: string[];
  admin_of?: string[];
  group_id?: number;
  policy_id?: number;
  trusted_idp?: string;
  mfa_devices: { id: number }[];
}

export interface AppOutline {
  id: number;
  roles: string[];
  oidc?: { client_id?: string };
  oauth?: { client_id?: string };
  saml?: object;
  form?: { credentials: object };
}

export interface IdpOutline {
  id?: string;
  default: boolean;
  protocol?: string;
  tenant?: string;
  app_id?: number;
  jit?: { roles: string[]; attributes: { field?: string }[] };
}

export interface TenantOutline {
  roles: { id: number; name?: string }[];
  groups: { id: number }[];
  policies: { id: number; default: boolean }[];
  users: UserOutline[];
  apps: AppOutline[];
  trusted_idps: IdpOutline[];
  api_credentials: { client_id?: string }[];
  apis: { resource?: string; clients: string[] }[];
  hooks: { env_vars: string[]; conditions: { value?: string }[] }[];
  hook_env: object;
}

export interface Outline {
  tenants: Record<string, TenantOutline>;
}

const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});
const items = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const mappings = (value: unknown): Mapping[] => items(value).map(mapping);
const number = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
const name = (value: unknown): string | undefined => (typeof value === 'string' ? value.trim() : undefined);
const names = (value: unknown): string[] => items(value).map((item) => name(item) ?? '');

function withIds<T>(value: unknown, first: number, read: (item: Mapping) => T): (T & { id: number })[] {
  return numbered(first)(mappings(value).map((item) => ({ ...read(item), id: number(item.id) })));
}

export function outlineOf(draft: unknown): Outline {
  const tenants = Object.entries(mapping(mapping(draft).tenants)).map(([typed, tenant]) => {
    const key = typed.trim().toLowerCase();
    return [key, tenantOutline(mapping(tenant), key)] as const;
  });
  return { tenants: Object.fromEntries(tenants) };
}

function tenantOutline(tenant: Mapping, key: string): TenantOutline {
  return {
    roles: withIds(tenant.roles, FIRST_IDS.role, (role) => ({ name: name(role.name) })),
    groups: withIds(tenant.groups, FIRST_IDS.group, () => ({})),
    policies: withIds(tenant.policies, FIRST_IDS.policy, (policy) => ({ default: policy.default === true })),
    users: mappings(tenant.users).map((user) => userOutline(user, key)),
    apps: withIds(tenant.apps, FIRST_IDS.app, appOutline),
    trusted_idps: mappings(tenant.trusted_idps).map(idpOutline),
    api_credentials: mappings(tenant.api_credentials).map(clientOutline),
    apis: mappings(tenant.apis).map((api) => ({ resource: name(api.resource), clients: names(api.clients) })),
    hooks: mappings(tenant.hooks).map((hook) => ({
      env_vars: names(hook.env_vars),
      conditions: mappings(hook.conditions).map(({ value }) => ({ value: number(value)?.toString() })),
    })),
    hook_env: mapping(tenant.hook_env),
  };
}

function userOutline(user: Mapping, tenantKey: string): UserOutline {
  const given = { username: name(user.username), email: name(user.email) };
  return {
    id: number(user.id),
    ...((given.username ?? given.email) && signInNames(given, tenantKey)),
    samaccountname: name(user.samaccountname),
    roles: names(user.roles),
    admin_of: names(user.admin_of),
    group_id: number(user.group_id),
    policy_id: number(user.policy_id),
    trusted_idp: name(user.trusted_idp),
    mfa_devices: withIds(user.mfa_devices, 1, () => ({})),
  };
}

function appOutline(app: Mapping): Omit<AppOutline, 'id'> {
  return {
    roles: names(app.roles),
    oidc: app.oidc ? clientOutline(app.oidc) : undefined,
    oauth: app.oauth ? clientOutline(app.oauth) : undefined,
    saml: app.saml ? {} : undefined,
    form: { credentials: mapping(mapping(app.form).credentials) },
  };
}

function clientOutline(client: unknown): { client_id?: string } {
  return { client_id: name(mapping(client).client_id) };
}

function idpOutline(idp: Mapping): IdpOutline {
  const { roles, attributes } = mapping(idp.jit);
  return {
    id: name(idp.id) ?? name(idp.name)?.toLowerCase(),
    default: idp.default === true,
    protocol: name(idp.protocol),
    tenant: name(idp.tenant)?.toLowerCase(),
    app_id: number(idp.app_id),
    jit: { roles: names(roles), attributes: mappings(attributes).map((row) => ({ field: name(row.field) })) },
  };
}
