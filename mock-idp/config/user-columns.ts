// The columns of a users CSV.
import { fold } from './nearest.ts';
import { USER_FIELDS } from './user-schema.ts';

export type Column = { kind: 'field' | 'custom'; name: string } | { kind: 'roles' | 'unused' };

export const COLUMN_NAMES = [...USER_FIELDS, 'password', 'status', 'policy_id', 'trusted_idp'];

const FIELDS = new Map([
  ...COLUMN_NAMES.map((name) => [fold(name), name] as const),
  ['emailaddress', 'email'],
  ['phonenumber', 'phone'],
]);

/** OneLogin's users have these fields, but the mock does not store them. */
const UNUSED = [
  'group',
  'distinguished_name',
  'locale_code',
  'member_of',
  'password_confirmation',
  'userprincipalname',
  'external_id',
  'manager',
  'comment',
].map(fold);

export function columnOf(heading: string): Column | undefined {
  const custom = /^custom[ _]attribute(?:s?\.|[ _])(.+)$/i.exec(heading.trim())?.[1];
  if (custom) return { kind: 'custom', name: custom };
  const folded = fold(heading);
  if (/^role(s|\d*)$/.test(folded)) return { kind: 'roles' };
  if (UNUSED.includes(folded)) return { kind: 'unused' };
  const name = FIELDS.get(folded);
  return name === undefined ? undefined : { kind: 'field', name };
}
