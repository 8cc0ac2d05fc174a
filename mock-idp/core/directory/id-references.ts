// Finds what a sandbox keeps under the id of a user or an app, so that the id can pass to another.
import { removeRow, reweighRow } from '../sandbox/rows.ts';
import type { TenantView } from './tenant-view.ts';

/** The ids that a reload took from their holders. */
export interface Retired {
  users: Set<number>;
  apps: Set<number>;
}

type Refers = (retired: Retired, key: string, value: unknown) => boolean;

const isIn = (ids: Set<number>, id: unknown): boolean => typeof id === 'number' && ids.has(id);
const keyPart = (key: string, index: number): number => Number(key.split(' ')[index]);

const hasIdField: Refers = (retired, key, value) =>
  typeof value === 'object' &&
  value !== null &&
  Object.entries(value).some(
    ([field, inner]) =>
      (field === 'userId' && isIn(retired.users, inner)) ||
      (field === 'appId' && isIn(retired.apps, inner)) ||
      hasIdField(retired, key, inner),
  );

const hasUserKey: Refers = ({ users }, key) => users.has(keyPart(key, 0));
const hasAppAndUserKey: Refers = ({ apps, users }, key) =>
  apps.has(keyPart(key, 0)) || users.has(keyPart(key, 1));

/** By the first word of a table's name. Any other table must keep ids in fields named `userId` and `appId`. */
const OTHER_FORMS: Record<string, Refers | undefined> = {
  'form-credentials': hasAppAndUserKey,
  'saml-last-responses': hasAppAndUserKey,
  'sms-codes': hasUserKey,
  'protect-secrets': hasUserKey,
  'trusted-idp-links': ({ users }, _key, userId) => isIn(users, userId),
  'wsfed-participants': ({ apps }, _key, appId) => isIn(apps, appId),
  // Each protocol's waiting request names its app in its own way, so all of them go.
  waiting: ({ apps }) => apps.size > 0,
};

/** Removes the tenant's rows that refer to one of the ids. A row that is a list loses only those items. */
export function forgetReferences({ sandbox, party }: TenantView, retired: Retired): void {
  for (const [table, rows] of sandbox.tables) {
    const [owner, name = ''] = table.split(' ');
    if (owner !== party) continue;
    const refers = OTHER_FORMS[name] ?? hasIdField;
    for (const [key, row] of rows) {
      if (Array.isArray(row.value)) {
        row.value = row.value.filter((item) => !refers(retired, key, item));
        reweighRow(sandbox, rows, key);
      } else if (refers(retired, key, row.value)) removeRow(sandbox, rows, key);
    }
  }
}
