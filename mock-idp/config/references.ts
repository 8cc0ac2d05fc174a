// What the schema cannot see: duplicates, and references to nothing.
import { quote, quoteAll } from '../refusal.ts';
import type { Path, Problem } from './problems.ts';
import type { Config, TenantConfig, User } from './schema.ts';
import type { TrustedIdp } from './trusted-idp-schema.ts';

type Name = string | number;

export function* checkReferences(config: Config): Generator<Problem> {
  for (const [key, tenant] of Object.entries(config.tenants)) {
    const at = ['tenants', key];
    yield* checkDuplicates(tenant, at);
    yield* checkNames(tenant, at);
    yield* checkHooks(tenant, at);
    for (const [index, idp] of tenant.trusted_idps.entries()) {
      yield* checkUpstream(idp, config, [...at, 'trusted_idps', index]);
    }
  }
}

function* checkDuplicates(tenant: TenantConfig, at: Path): Generator<Problem> {
  const { roles, policies, users, apps, trusted_idps, api_credentials } = tenant;
  yield* unique(roles, [...at, 'roles'], ({ id, name }) => ({ id, name }));
  yield* unique(policies, [...at, 'policies'], ({ id }) => ({ id }));
  yield* unique(policies, [...at, 'policies'], (policy) => ({
    default: policy.default ? 'true' : undefined,
  }));
  yield* unique(api_credentials, [...at, 'api_credentials'], ({ client_id }) => ({ client_id }));
  yield* unique(users, [...at, 'users'], ({ id }) => ({ id }));
  yield* unique(users, [...at, 'users'], ({ username, email, samaccountname }) => ({
    username: username.toLowerCase(),
    email,
    samaccountname: samaccountname?.toLowerCase(),
  }));
  yield* unique(apps, [...at, 'apps'], ({ id, oidc, oauth }) => ({
    id,
    client_id: (oidc ?? oauth)?.client_id,
  }));
  yield* unique(trusted_idps, [...at, 'trusted_idps'], ({ id }) => ({ id }));
  yield* unique(trusted_idps, [...at, 'trusted_idps'], (idp) => ({
    default: idp.default ? 'true' : undefined,
  }));
}

/** No two items may share a value, in any of the fields that `pick` gives. */
function* unique<T>(
  items: T[],
  at: Path,
  pick: (item: T) => Record<string, Name | undefined>,
): Generator<Problem> {
  const owners = new Map<Name, number>();
  for (const [index, item] of items.entries()) {
    for (const [field, value] of Object.entries(pick(item))) {
      if (value === undefined) continue;
      const owner = owners.get(value) ?? index;
      owners.set(value, owner);
      if (owner === index) continue;
      const message = `${quote(value)} is a duplicate: ${String(at.at(-1))}[${owner}] has it already`;
      yield { path: [...at, index, field], message };
    }
  }
}

function* checkNames(tenant: TenantConfig, at: Path): Generator<Problem> {
  for (const [index, user] of tenant.users.entries())
    yield* checkUserReferences(user, tenant, [...at, 'users', index]);
  for (const [index, app] of tenant.apps.entries())
    yield* checkRoles(app.roles, tenant, [...at, 'apps', index]);
  for (const [index, idp] of tenant.trusted_idps.entries()) {
    yield* checkRoles(idp.jit?.roles ?? [], tenant, [...at, 'trusted_idps', index, 'jit']);
    const rowsAt = [...at, 'trusted_idps', index, 'jit', 'attributes'];
    yield* unique(idp.jit?.attributes ?? [], rowsAt, ({ field }) => ({ field }));
  }
}

export function checkUserReferences(user: User, tenant: TenantConfig, at: Path = []): Problem[] {
  return [
    ...checkRoles(user.roles, tenant, at),
    ...known(
      user.policy_id,
      tenant.policies.map(({ id }) => id),
      'policy',
      [...at, 'policy_id'],
    ),
    ...known(
      user.trusted_idp,
      tenant.trusted_idps.map(({ id }) => id),
      'Trusted IdP',
      [...at, 'trusted_idp'],
    ),
    ...unique(user.mfa_devices, [...at, 'mfa_devices'], ({ id }) => ({ id })),
  ];
}

function checkRoles(names: string[], { roles }: TenantConfig, at: Path): Problem[] {
  const all = roles.map((role) => role.name);
  return names.flatMap((name, index) => known(name, all, 'role', [...at, 'roles', index]));
}

function* checkHooks({ hooks, hook_env, roles }: TenantConfig, at: Path): Generator<Problem> {
  const roleIds = roles.map((role) => String(role.id));
  for (const { env_vars, conditions } of hooks) {
    for (const [index, name] of env_vars.entries()) {
      yield* known(name, Object.keys(hook_env), 'variable of hook_env', [
        ...at,
        'hooks',
        0,
        'env_vars',
        index,
      ]);
    }
    for (const [index, { value }] of conditions.entries()) {
      yield* known(value, roleIds, 'role id', [...at, 'hooks', 0, 'conditions', index, 'value']);
    }
  }
}

function checkUpstream(idp: TrustedIdp, config: Config, at: Path): Problem[] {
  if (!('tenant' in idp)) return [];
  const spoke = Object.hasOwn(config.tenants, idp.tenant) ? config.tenants[idp.tenant] : undefined;
  if (!spoke) return known(idp.tenant, Object.keys(config.tenants), 'tenant', [...at, 'tenant']);
  const apps = spoke.apps.filter((app) => app[idp.protocol]).map((app) => app.id);
  return known(idp.app_id, apps, `${idp.protocol} app of ${idp.tenant}`, [...at, 'app_id']);
}

function known(name: Name | undefined, names: Name[], kind: string, path: Path): Problem[] {
  if (name === undefined || names.includes(name)) return [];
  return [{ path, message: `${quote(name)} names no ${kind}; there are: ${quoteAll(names)}` }];
}
