import type { LabApp, LabDirectory, LabHub, LabUser, LaunchPath } from '../../../mock-idp/control/types.ts';
import type { Wish } from './lab-record.ts';

/** A wish, matched with what the mock has. */
export interface Choice {
  path: LaunchPath;
  hub: LabHub;
  /** Undefined for the hub itself. */
  idp?: LabHub['idps'][number];
  /** Where the user signs in. Undefined for an IdP outside the config. */
  home?: LabDirectory;
  app: LabApp;
  user?: LabUser;
  /** The login_hint of the link. */
  hint?: string;
}

export function chooseHub(hubs: LabHub[], wish: Wish): LabHub | undefined {
  return hubs.find(({ key }) => key === wish.hub) ?? hubs.find(({ apps }) => apps.length > 0) ?? hubs[0];
}

/** Undefined if the hub has no app. */
export function resolveChoice(hub: LabHub, wish: Wish): Choice | undefined {
  // Every step of a SAML demo app is in the trace, so it shows the paths best.
  const app =
    hub.apps.find(({ id }) => id === wish.app) ??
    hub.apps.find(({ party, type }) => party && type === 'saml') ??
    hub.apps[0];
  if (!app) return undefined;
  const idp = wish.idp === '' ? undefined : (hub.idps.find(({ id }) => id === wish.idp) ?? hub.idps[0]);
  const home = idp ? idp.directory : hub;
  const user = home?.users.find(({ username }) => username === wish.user) ?? home?.users[0];
  const hint = wish.hint && wish.path !== 'direct' ? user?.email : undefined;
  return { path: wish.path, hub, idp, home, app, user, hint };
}

export function linkQuery({ path, hub, app, idp, hint }: Choice): string {
  const query = new URLSearchParams({ path, tenant: hub.key, app: String(app.id), idp: idp?.id ?? '' });
  if (hint) query.set('login_hint', hint);
  return `/launch-link?${query}`;
}

/** Whether the hub has to find the user's IdP itself. */
export function needsDiscovery({ path }: Choice): boolean {
  return path === 'direct' || path === 'hub-tile';
}
