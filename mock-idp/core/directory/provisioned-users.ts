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

export function forgetProvisioned(view: TenantView): void {
  for (const { userId, linkKey } of recordOf(view).accounts) {
    directory.users.remove(view, userId);
    links.take(view, linkKey);
  }
  provisioned.put(view, ROW, { accounts: [] });
}
