// The columns of a users CSV.
import { distance } from 'fastest-levenshtein';
import { fold, nearest } from './nearest.ts';
import { USER_FIELDS } from './user-schema.ts';

export type Column = { kind: 'field' | 'custom'; name: string } | { kind: 'roles' | 'unused' };

const COLUMN_NAMES = [...USER_FIELDS, 'password', 'status', 'policy_id', 'trusted_idp'];
/** Only the REST API shows these, so a heading that is merely close to one is no error. */
const KEPT_TEXTS = ['comment', 'distinguished_name', 'external_id', 'member_of', 'userprincipalname'];

const FIELDS = new Map([
  ...[...COLUMN_NAMES, ...KEPT_TEXTS].map((name) => [fold(name), name] as const),
  ['emailaddress', 'email'],
  ['phonenumber', 'phone'],
  ['givenname', 'firstname'],
  ['surname', 'lastname'],
]);

/** OneLogin's users have these fields, but the mock does not read them from a CSV. */
const UNUSED = ['group', 'locale_code', 'password_confirmation', 'manager'].map(fold);

export function columnOf(heading: string): Column | undefined {
  const custom = /^custom[ _]attribute(?:s?\.|[ _])(.+)$/i.exec(heading.trim())?.[1];
  if (custom) return { kind: 'custom', name: custom };
  const folded = fold(heading);
  if (/^role(s|\d*)$/.test(folded)) return { kind: 'roles' };
  if (UNUSED.includes(folded)) return { kind: 'unused' };
  const name = FIELDS.get(folded);
  return name === undefined ? undefined : { kind: 'field', name };
}

/** Two edits turn a shorter word into another real word: "Notes" is no misspelling of "roles". */
const LONG_HEADING = 7;

/** The column that an unknown heading was probably meant to be. */
export function misspeltColumn(heading: string): string | undefined {
  const typed = fold(heading);
  if (/^customat+r/.test(typed)) return 'custom_attribute_NAME';
  const near = nearest(typed, COLUMN_NAMES);
  if (near === undefined || typed.length >= LONG_HEADING) return near;
  const letters = (name: string): string => [...name].sort().join('');
  return distance(typed, fold(near)) === 1 || letters(typed) === letters(fold(near)) ? near : undefined;
}
