// A reload. Sandboxes keep their state, except what would pass to another user or app.
import type { Runtime } from '../runtime.ts';
import { startNewAppTerm } from './app-terms.ts';
import { APPS, ROLES, USERS, warningsOfIds } from './config-changes.ts';
import { directory } from './directory.ts';
import { forgetReferences } from './id-references.ts';
import { unlinkSubjects, unrecordProvisioned } from './provisioned-users.ts';
import { rebaseChanges } from './rebase-changes.ts';
import { currentRoleName, replaceRoleNames } from './role-holders.ts';
import { type TenantView, viewOf } from './tenant-view.ts';
import { forgetActivity } from './user-activity.ts';
import { keepTerm, startNewTerm, termOf } from './user-terms.ts';
import type { Entry, Index, Tenant, World } from './world.ts';

/** Puts `world` in place of the runtime's own, and gives the warnings that this causes. */
export function replaceWorld(runtime: Runtime, world: World): string[] {
  const old = runtime.world;
  const warnings = new Set<string>();
  for (const [key, tenant] of new Map([...old.tenants, ...world.tenants])) {
    const before = old.tenants.get(key) ?? emptied(tenant);
    const after = world.tenants.get(key) ?? emptied(tenant);
    for (const warning of warningsOfIds(before, after)) warnings.add(warning);
    for (const sandbox of runtime.sandboxes.values()) {
      const view = viewOf({ sandbox, party: 'mock', now: runtime.now() + sandbox.clockOffsetMs }, after);
      const retiredUsers = rebaseTenant({ ...view, isSilent: true }, before, (warning) =>
        warnings.add(warning),
      );
      // A hub knows a spoke's users by their ids too.
      for (const hub of old.tenants.values()) unlinkSubjects(viewOf(view, hub), key, retiredUsers);
    }
  }
  runtime.world = world;
  return [...warnings];
}

/** Gives the ids that were taken from their users. */
function rebaseTenant(view: TenantView, before: Tenant, warn: (text: string) => void): Set<number> {
  const oldView = viewOf(view, before);
  const held = directory.users.list(oldView).map(({ id, status }) => {
    const joinsConfig = !before.configured.users.byId.has(id) && view.tenant.configured.users.byId.has(id);
    return { id, status, termToKeep: joinsConfig ? termOf(oldView, id) : undefined };
  });
  rebaseChanges(ROLES, view, before, warn);
  const users = rebaseChanges(USERS, view, before, warn);
  const apps = rebaseChanges(APPS, view, before, warn);
  // The new config may name a role that the sandbox renamed or removed, or lack one that the sandbox gave out.
  replaceRoleNames(view, (name) => (directory.roles.find(view, name) ? name : currentRoleName(view, name)));

  for (const { id, status, termToKeep } of held) {
    if (status !== 'suspended' && directory.users.get(view, id)?.status === 'suspended')
      startNewTerm(view, id);
    else if (termToKeep) keepTerm(view, id, termToKeep);
  }
  for (const id of users) {
    startNewTerm(view, id);
    forgetActivity(view, id);
  }
  for (const id of apps) startNewAppTerm(view, id);
  unrecordProvisioned(view, (id) => users.has(id) || view.tenant.configured.users.byId.has(id));
  if (users.size + apps.size > 0) forgetReferences(view, { users, apps });
  return users;
}

/** Stands for a tenant in the config that lacks it. */
function emptied(tenant: Tenant): Tenant {
  const empty = <T extends Entry>({ keysOf }: Index<T>): Index<T> => ({
    entries: [],
    byId: new Map(),
    byKey: new Map(),
    keysOf,
  });
  const { users, roles, apps } = tenant.configured;
  return { ...tenant, configured: { users: empty(users), roles: empty(roles), apps: empty(apps) } };
}
