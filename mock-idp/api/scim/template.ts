// Renders a user as an app's template says.
import type { User } from '../../config/schema.ts';
import type { ScimSettings } from '../../config/scim-schema.ts';
import { CUSTOM_FIELD_MACRO, MACRO } from '../../config/scim-template.ts';
import { CUSTOM_FIELD_PREFIX } from '../../config/user-schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { fullName, readField } from '../../core/directory/users.ts';

/** What OneLogin's SCIM v2 Core connector sends, besides `active`. It has no `externalId`. */
const CORE_TEMPLATE = {
  schemas: ['urn:ietf:params:scim:schemas:core:2.0:User'],
  userName: '{$parameters.scimusername}',
  name: { givenName: '{$user.firstname}', familyName: '{$user.lastname}' },
  emails: [{ value: '{$user.email}', type: 'work', primary: true }],
};

/** OneLogin separates the values of a list with semicolons. */
export function fieldText(user: User, field: string): string {
  return [readField(user, field) ?? []].flat().join(';');
}

/** Macros are replaced inside the template's strings, so no value can change the JSON's structure. */
export function renderUser(view: TenantView, scim: ScimSettings, user: User): string {
  const manager = directory.users.get(view, user.manager_user_id);
  const special: Record<string, string | undefined> = {
    'parameters.scimusername': fieldText(user, scim.username),
    'parameters.external_manager_id': String(manager?.id ?? ''),
    'user.display_name': fullName(user),
    'user.active': String(user.status !== 'suspended'),
    'user.manager_firstname': manager?.firstname ?? '',
    'user.manager_lastname': manager?.lastname ?? '',
  };
  const expand = (_whole: string, macro: string): string =>
    special[macro] ??
    fieldText(
      user,
      macro.replace(CUSTOM_FIELD_MACRO, CUSTOM_FIELD_PREFIX).replace(/^(user|parameters)\./, ''),
    );
  return JSON.stringify(scim.template ?? CORE_TEMPLATE, (_key, value: unknown) =>
    typeof value === 'string' ? value.replace(MACRO, expand) : value,
  );
}
