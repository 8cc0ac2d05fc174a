// What Helpdesk has been told by SCIM. It never reads a tenant's directory.
import { defineTable, type PartyView } from '../../core/sandbox/table.ts';

export interface Account {
  id: string;
  userName: string;
  active: boolean;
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

export function helpdeskView(view: PartyView): PartyView {
  return { ...view, party: `sp/${HELPDESK}` };
}

export function accountsWithGroups(
  view: PartyView,
): { username: string; active: boolean; groups: string[] }[] {
  const all = groups.values(view).map(({ displayName, members }) => ({
    displayName,
    ids: new Set(members.map(({ value }) => value)),
  }));
  return accounts.values(view).map(({ id, userName, active }) => ({
    username: userName,
    active,
    groups: all.filter(({ ids }) => ids.has(id)).map(({ displayName }) => displayName),
  }));
}
