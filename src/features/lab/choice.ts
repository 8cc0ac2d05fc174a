import type { LabApp, LabDirectory, LabHub, LabUser, LaunchPath } from '../../../mock-idp/control/types.ts';
import type { LabSelection } from './lab-record.ts';

/** The user's selection, resolved to the hub, IdP, app and user that the mock has. */
export interface Choice {
  path: LaunchPath;
  hub: LabHub;
  /** Undefined if the user signs in at the hub itself. */
  idp?: LabHub['idps'][number];
  /** Where the user signs in. Undefined for an IdP outside the config. */
  home?: LabDirectory;
  app: LabApp;
  user?: LabUser;
  /** The login_hint of the link. */
  hint?: string;
}

export function chooseHub(hubs: LabHub[], selection: LabSelection): LabHub | undefined {
  return hubs.find(({ key }) => key === selection.hub) ?? hubs.find(({ apps }) => apps.length > 0) ?? hubs[0];
}

/** Undefined if the hub has no app. */
export function resolveChoice(hub: LabHub, selection: LabSelection): Choice | undefined {
  // The default is a SAML demo app, because the trace holds every step of its sign-in.
  const app =
    hub.apps.find(({ id }) => id === selection.app) ??
    hub.apps.find(({ party, type }) => party && type === 'saml') ??
    hub.apps[0];
  if (!app) return undefined;
  const idp =
    selection.idp === '' ? undefined : (hub.idps.find(({ id }) => id === selection.idp) ?? hub.idps[0]);
  const home = idp ? idp.directory : hub;
  const user = home?.users.find(({ username }) => username === selection.user) ?? home?.users[0];
  const hint = selection.hint && selection.path !== 'direct' ? user?.email : undefined;
  return { path: selection.path, hub, idp, home, app, user, hint };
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
