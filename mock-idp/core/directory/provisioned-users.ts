// The accounts that just-in-time provisioning made, so that a sandbox can forget them.
import { defineTable } from '../sandbox/table.ts';
import { directory } from './directory.ts';
import type { TenantView } from './tenant-view.ts';

interface Provisioned {
  lastId: number;
  accounts: { userId: number; linkKey: string }[];
}

/**
 * Links each Trusted IdP subject to its account, because attribute mapping may change the field that first
 * identified the user.
 */
export const links = defineTable<number>('trusted-idp-links');
const provisioned = defineTable<Provisioned>('provisioned-users');
const ROW = 'all';

const recordOf = (view: TenantView): Provisioned => provisioned.get(view, ROW) ?? { lastId: 0, accounts: [] };

/** Never reuses the id of a removed account, because its old tokens would then belong to the new user. */
export function nextProvisionedId(view: TenantView): number {
  return Math.max(directory.users.nextId(view), recordOf(view).lastId + 1);
}

export function recordProvisioned(view: TenantView, userId: number, linkKey: string): void {
  provisioned.put(view, ROW, {
    lastId: userId,
    accounts: [...recordOf(view).accounts, { userId, linkKey }],
  });
}

export function forgetProvisioned(view: TenantView): void {
  const { lastId, accounts } = recordOf(view);
  for (const { userId, linkKey } of accounts) {
    directory.users.remove(view, userId);
    links.take(view, linkKey);
  }
  provisioned.put(view, ROW, { lastId, accounts: [] });
}
