// What a tenant remembers of each app's SCIM server. A row that is dropped for lack of room only costs a look-up.
import type { ScimSettings } from '../../config/scim-schema.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { KEPT_SECONDS } from './tasks.ts';

export interface Account {
  appId: number;
  userId: number;
  /** The server's id, once a look-up or a POST has given it. */
  id?: string;
  /** The `userName` that the server is believed to hold. */
  userName?: string;
  /** What was last sent as `active`. */
  active?: boolean;
  /** Set once the account was deleted or suspended because its user left. */
  withdrawn?: boolean;
  /** The groups that the account was added to. */
  groups: string[];
  /** The groups that the account may be in, such as those of roles that the user had before the first task. */
  likelyGroups: string[];
}

export const accounts = defineTable<Account>('scim-accounts', KEPT_SECONDS);
/** The user who last took each account. A reused username takes over its former owner's account. */
export const owners = defineTable<{ appId: number; userId: number }>('scim-owners', KEPT_SECONDS);
export const groupIds = defineTable<{ appId: number; id: string }>('scim-groups', KEPT_SECONDS);

/** The URL is part of each key, because one server's ids mean nothing to another. */
export function rowKey(appId: number, { url }: ScimSettings, name: string | number): string {
  return `${appId} ${url} ${name}`;
}

export function readAccount(
  view: TenantView,
  appId: number,
  scim: ScimSettings,
  userId: number,
): Account | undefined {
  return accounts.get(view, rowKey(appId, scim, userId));
}
