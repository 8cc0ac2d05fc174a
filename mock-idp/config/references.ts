// Checks what the schema cannot: duplicate values, and references to things that do not exist.
import { quote } from '../formats/refusal.ts';
import { suggest } from './nearest.ts';
import type { IdpOutline, Outline, TenantOutline, UserOutline } from './outline.ts';
import type { Path, Problem } from './problems.ts';

type Name = string | number;
type Problems = Generator<Problem>;
/** Reports a problem if no item of one kind, such as a role, has this name. */
type Lookup = (name: Name | undefined, path: Path) => Problem[];
type Lookups = Record<'role' | 'group' | 'policy' | 'idp', Lookup>;
type Names = Pick<TenantOutline, 'roles' | 'groups' | 'policies' | 'trusted_idps'>;

export function* checkReferences(config: Outline): Problems {
  for (const [key, tenant] of Object.entries(config.tenants)) {
    const at = ['tenants', key];
    yield* checkDuplicates(tenant, at);
    yield* checkNames(tenant, at);
    yield* checkCredentials(tenant, at);
    yield* checkApis(tenant, at);
    yield* checkHooks(tenant, at);
    for (const [index, idp] of tenant.trusted_idps.entries()) {
      yield* checkUpstream(idp, config, [...at, 'trusted_idps', index]);
    }
  }
}

export function checkUserReferences(user: UserOutline, tenant: Names): Problem[] {
  return [...checkUser(user, lookupsOf(tenant), [])];
}

function* checkDuplicates(tenant: TenantOutline, at: Path): Problems {
  const { roles, policies, users, apps, trusted_idps, api_credentials } = tenant;
  const byDefault = (item: { default: boolean }): { default?: Name } =>
    item.default ? { default: 'true' } : {};
  yield* unique(roles, [...at, 'roles'], ({ id, name }) => ({ id, name }));
  yield* unique(tenant.groups, [...at, 'groups'], ({ id }) => ({ id }));
  yield* unique(policies, [...at, 'policies'], ({ id }) => ({ id }));
  yield* unique(policies, [...at, 'policies'], byDefault);
  yield* unique(api_credentials, [...at, 'api_credentials'], ({ client_id }) => ({ client_id }));
  yield* unique(users, [...at, 'users'], (user) => ({ id: user.id, ...identifiers(user) }));
  yield* unique(apps, [...at, 'apps'], ({ id, oidc, oauth }) => ({
    id,
    client_id: (oidc ?? oauth)?.client_id,
  }));
  yield* unique(trusted_idps, [...at, 'trusted_idps'], ({ id }) => ({ id }));
  yield* unique(trusted_idps, [...at, 'trusted_idps'], byDefault);
}

function identifiers({ username, email, samaccountname }: UserOutline): Record<string, string | undefined> {
  return { username: username?.toLowerCase(), email, samaccountname: samaccountname?.toLowerCase() };
}

/** No two items may share a value, in any of the fields that `pick` gives. */
function* unique<T>(items: T[], at: Path, pick: (item: T) => Record<string, Name | undefined>): Problems {
  const owners = new Map<Name, { index: number; field: string }>();
  for (const [index, item] of items.entries()) {
    for (const [field, value] of Object.entries(pick(item))) {
      if (value === undefined) continue;
      const owner = owners.get(value) ?? { index, field };
      owners.set(value, owner);
      if (owner.index === index) continue;
      const first = { path: [...at, owner.index, owner.field] };
      yield { path: [...at, index, field], message: `${quote(value)} is a duplicate`, first };
      // The email may be derived from the username, so a duplicate username is reported only once.
      if (field === 'username') break;
    }
  }
}

function lookupsOf({ roles, groups, policies, trusted_idps }: Names): Lookups {
  return {
    role: lookup('role', roles, ({ name }) => name),
    group: lookup('group', groups, ({ id }) => id),
    policy: lookup('policy', policies, ({ id }) => id),
    idp: lookup('Trusted IdP', trusted_idps, ({ id }) => id),
  };
}

function* checkNames(tenant: TenantOutline, at: Path): Problems {
  const known = lookupsOf(tenant);
  for (const [index, user] of tenant.users.entries()) yield* checkUser(user, known, [...at, 'users', index]);
  for (const [index, app] of tenant.apps.entries())
    yield* checkEach(app.roles, known.role, [...at, 'apps', index, 'roles']);
  for (const [index, { jit }] of tenant.trusted_idps.entries()) {
    const jitAt = [...at, 'trusted_idps', index, 'jit'];
    yield* checkEach(jit?.roles ?? [], known.role, [...jitAt, 'roles']);
    yield* unique(jit?.attributes ?? [], [...jitAt, 'attributes'], ({ field }) => ({ field }));
  }
}

function* checkUser(user: UserOutline, known: Lookups, at: Path): Problems {
  yield* checkEach(user.roles, known.role, [...at, 'roles']);
  yield* checkEach(user.admin_of ?? [], known.role, [...at, 'admin_of']);
  yield* known.group(user.group_id, [...at, 'group_id']);
  yield* known.policy(user.policy_id, [...at, 'policy_id']);
  yield* known.idp(user.trusted_idp, [...at, 'trusted_idp']);
  yield* unique(user.mfa_devices, [...at, 'mfa_devices'], ({ id }) => ({ id }));
}

function* checkCredentials({ apps, users }: TenantOutline, at: Path): Problems {
  let user: Lookup | undefined;
  for (const [index, { form }] of apps.entries()) {
    for (const key of Object.keys(form?.credentials ?? {})) {
      user ??= lookup('user', users, (each) => Object.values(identifiers(each)));
      yield* user(key.trim().toLowerCase(), [...at, 'apps', index, 'form', 'credentials', key]);
    }
  }
}

function* checkApis({ apis, apps }: TenantOutline, at: Path): Problems {
  yield* unique(apis, [...at, 'apis'], ({ resource }) => ({ resource }));
  const client = lookup('client id', apps, ({ oidc, oauth }) => (oidc ?? oauth)?.client_id);
  for (const [index, { clients }] of apis.entries())
    yield* checkEach(clients, client, [...at, 'apis', index, 'clients']);
}

function* checkHooks({ hooks, hook_env, roles }: TenantOutline, at: Path): Problems {
  const variable = lookup('variable of hook_env', Object.keys(hook_env), (name) => name);
  const roleId = lookup('role id', roles, ({ id }) => String(id));
  for (const [hook, { env_vars, conditions }] of hooks.entries()) {
    yield* checkEach(env_vars, variable, [...at, 'hooks', hook, 'env_vars']);
    for (const [index, { value }] of conditions.entries())
      yield* roleId(value, [...at, 'hooks', hook, 'conditions', index, 'value']);
  }
}

function checkUpstream({ tenant, protocol, app_id }: IdpOutline, { tenants }: Outline, at: Path): Problem[] {
  if (tenant === undefined) return [];
  const spoke = Object.hasOwn(tenants, tenant) ? tenants[tenant] : undefined;
  if (!spoke) return lookup('tenant', Object.keys(tenants), (key) => key)(tenant, [...at, 'tenant']);
  if (protocol !== 'saml' && protocol !== 'oidc' && protocol !== 'oauth') return [];
  const apps = spoke.apps.filter((app) => app[protocol]);
  return lookup(`${protocol} app of ${tenant}`, apps, ({ id }) => id)(app_id, [...at, 'app_id']);
}

function* checkEach(names: string[], known: Lookup, at: Path): Problems {
  for (const [index, name] of names.entries()) yield* known(name, [...at, index]);
}

function lookup<T>(
  kind: string,
  items: T[],
  pick: (item: T) => Name | undefined | (Name | undefined)[],
): Lookup {
  const names = new Set(items.flatMap(pick).filter((name) => name !== undefined));
  return (name, path) => {
    if (name === undefined || name === '' || names.has(name)) return [];
    return [{ path, message: `${quote(name)} names no ${kind}; ${suggest(name, [...names])}` }];
  };
}
