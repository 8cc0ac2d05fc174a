// What Helpdesk has been told by SCIM. It never reads a tenant's directory.
import { defineTable } from '../../core/sandbox/table.ts';

export interface Account {
  id: string;
  userName: string;
  active: boolean;
  name?: { givenName?: string; familyName?: string };
}

export interface Group {
  id: string;
  displayName: string;
  /** Each `value` is the id of an account. */
  members: { value: string }[];
}

export const HELPDESK = 'helpdesk';
export const accounts = defineTable<Account>('accounts');
export const groups = defineTable<Group>('groups');
/** While the row `down` is true, every SCIM call gets a 503. The lab sets it, to show a failed task. */
export const outage = defineTable<boolean>('outage');
