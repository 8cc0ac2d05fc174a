// What the lab lets a person choose from.
import { typeOf } from '../app-types/app-types.ts';
import type { App, User } from '../config/schema.ts';
import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import { directory } from '../core/directory/directory.ts';
import { policyOf } from '../core/directory/policies.ts';
import { listTrustedIdps } from '../core/directory/trusted-idps.ts';
import { statusOf } from '../core/directory/user-activity.ts';
import { isApproved } from '../core/directory/users.ts';
import type { Context, TenantContext } from '../core/http/context.ts';
import { locate } from '../core/http/locate.ts';
import { absoluteUrl } from '../core/http/urls.ts';
import { hookOf } from '../sign-in/hooks/store.ts';
import { discoverByIdentifier } from '../sign-in/trusted-idp/discovery.ts';
import { asTenant } from './input.ts';
import { describeTrustedIdp } from './trusted-idp-routes.ts';
import type { LabApp, LabDirectory, LabHub, LabUser, LabWorld } from './types.ts';
import { appInfo } from './world-routes.ts';

/** A longer menu would be of no use, and a config may hold thousands. */
export const MAX_USERS = 100;

export function labWorld(context: Context): LabWorld {
  const tenants = [...context.runtime.world.tenants.values()];
  const spokes = tenants.flatMap(({ key }) =>
    listTrustedIdps(asTenant(context, key)).flatMap((idp) => ('tenant' in idp ? [idp.tenant] : [])),
  );
  const hubs = tenants.filter(({ key, trusted_idps }) => trusted_idps.length > 0 || !spokes.includes(key));
  return {
    hubs: hubs.map(({ key }) => describeHub(asTenant(context, key))),
    trace: { epoch: context.sandbox.epoch, last: context.sandbox.trace.count },
  };
}

function describeHub(hub: TenantContext): LabHub {
  const hook = hookOf(hub);
  return {
    ...describeDirectory(hub, hub),
    apps: directory.apps.list(hub).flatMap((app) => describeLabApp(hub, app)),
    idps: listTrustedIdps(hub).map((idp) => ({
      ...describeTrustedIdp(idp),
      directory: 'tenant' in idp ? describeDirectory(hub, asTenant(hub, idp.tenant), idp) : undefined,
    })),
    has_hook: hook !== undefined && !hook.disabled,
  };
}

/** `home` is the hub itself, or the tenant behind its Trusted IdP `idp`. */
function describeDirectory(hub: TenantContext, home: TenantContext, idp?: TrustedIdp): LabDirectory {
  const { key, name, one_click_sign_in } = home.tenant;
  const users = directory.users
    .list(home)
    .filter((user) => user.trusted_idp === undefined)
    .slice(0, MAX_USERS)
    .map((user): LabUser => ({
      username: user.username,
      email: user.email,
      password: one_click_sign_in ? user.password : undefined,
      remark: remarkOn(hub, home, user),
      needs_mfa: (!obstacleOf(home, user) && policyOf(home.tenant, user).mfa_required) || undefined,
      discoverable: discoverByIdentifier(hub, user.email)?.idp.id === idp?.id,
    }));
  return { key, name, one_click: one_click_sign_in, users };
}

/** Names the status or the state that keeps the user from signing in. */
function obstacleOf(home: TenantContext, user: User): string | undefined {
  const status = statusOf(home, user);
  if (status !== 'active') return status.replaceAll('_', ' ');
  return isApproved(user) ? undefined : user.state;
}

function remarkOn(hub: TenantContext, home: TenantContext, user: User): string | undefined {
  const obstacle = obstacleOf(home, user);
  if (obstacle) return obstacle;
  if (policyOf(home.tenant, user).mfa_required) return 'MFA';
  return directory.users.find(hub, user.email) ? undefined : `new to ${hub.tenant.name}`;
}

function describeLabApp(hub: TenantContext, app: App): LabApp[] {
  const type = typeOf(app);
  if (type.onlyLinks) return [];
  const return_urls = type.urls(app, hub.tenant).returns.map((url) => absoluteUrl(hub, url));
  const party = return_urls.map((url) => demoPartyAt(hub, url)).find(Boolean);
  return [{ ...appInfo(app), party, return_urls, behind_proxy: type.behindProxy }];
}

function demoPartyAt({ runtime, root }: Context, address: string): string | undefined {
  const location = address.startsWith(`${root}/`) ? locate(runtime, new URL(address)) : undefined;
  return location?.kind === 'demo-app' ? `sp/${location.name}` : undefined;
}
