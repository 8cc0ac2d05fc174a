// The accounts that just-in-time provisioning made, so that a sandbox can forget them.
import { defineTable } from '../sandbox/table.ts';
import { directory } from './directory.ts';
import type { TenantView } from './tenant-view.ts';

interface Provisioned {
  lastId: number;
  accounts: { userId: number; linkKey: string }[];
}

/** The account that each subject's rows were written to. Rows may change what the user was found by. */
export const links = defineTable<number>('trusted-idp-links');
const provisioned = defineTable<Provisioned>('provisioned-users');
const ROW = 'all';

const recordOf = (view: TenantView): Provisioned => provisioned.get(view, ROW) ?? { lastId: 0, accounts: [] };

/** Never the id of a forgotten account, whose tokens would then stand for someone else. */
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
