// The accounts that just-in-time provisioning made, so that a sandbox can forget them.
import type { Realm } from './tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';
import { nextUserId, removeAddedUser } from './users.ts';

interface Provisioned {
  lastId: number;
  accounts: { userId: number; linkKey: string }[];
}

/** The account that each subject's rows were written to. Rows may change what the user was found by. */
export const links = defineTable<number>('trusted-idp-links');
const provisioned = defineTable<Provisioned>('provisioned-users');
const ROW = 'all';

const recordOf = (realm: Realm): Provisioned => provisioned.get(realm, ROW) ?? { lastId: 0, accounts: [] };

/** Never the id of a forgotten account, whose tokens would then stand for someone else. */
export function nextProvisionedId(realm: Realm): number {
  return Math.max(nextUserId(realm), recordOf(realm).lastId + 1);
}

export function recordProvisioned(realm: Realm, userId: number, linkKey: string): void {
  provisioned.put(realm, ROW, {
    lastId: userId,
    accounts: [...recordOf(realm).accounts, { userId, linkKey }],
  });
}

export function forgetProvisioned(realm: Realm): void {
  const { lastId, accounts } = recordOf(realm);
  for (const { userId, linkKey } of accounts) {
    removeAddedUser(realm, userId);
    links.take(realm, linkKey);
  }
  provisioned.put(realm, ROW, { lastId, accounts: [] });
}
