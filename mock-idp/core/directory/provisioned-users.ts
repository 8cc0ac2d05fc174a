// The accounts that just-in-time provisioning made, so that a sandbox can forget them.
import { defineTable } from '../sandbox/table.ts';
import { directory } from './directory.ts';
import type { TenantView } from './tenant-view.ts';

interface Provisioned {
  accounts: { userId: number; linkKey: string }[];
}

/**
 * Links each Trusted IdP subject to its account, because attribute mapping may change the field that first
 * identified the user.
 */
export const links = defineTable<number>('trusted-idp-links');
const provisioned = defineTable<Provisioned>('provisioned-users');
const ROW = 'all';

const recordOf = (view: TenantView): Provisioned => provisioned.get(view, ROW) ?? { accounts: [] };

export function recordProvisioned(view: TenantView, userId: number, linkKey: string): void {
  provisioned.put(view, ROW, { accounts: [...recordOf(view).accounts, { userId, linkKey }] });
}

/** Stops counting some accounts as provisioned, and leaves them in the directory. */
export function unrecordProvisioned(view: TenantView, matches: (userId: number) => boolean): void {
  const { accounts } = recordOf(view);
  const kept = accounts.filter(({ userId }) => !matches(userId));
  if (kept.length < accounts.length) provisioned.put(view, ROW, { accounts: kept });
}

/** Removes a hub's links for the subjects that are these user ids of the tenant `spoke`. */
export function unlinkSubjects(hub: TenantView, spoke: string, userIds: Set<number>): void {
  for (const idp of hub.tenant.trusted_idps) {
    if (!('tenant' in idp) || idp.tenant !== spoke) continue;
    for (const id of userIds) links.take(hub, JSON.stringify([idp.id, String(id)]));
  }
}

export function forgetProvisioned(view: TenantView): void {
  for (const { userId, linkKey } of recordOf(view).accounts) {
    directory.users.remove(view, userId);
    links.take(view, linkKey);
  }
  provisioned.put(view, ROW, { accounts: [] });
}
