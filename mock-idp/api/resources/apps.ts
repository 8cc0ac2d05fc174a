import type { ApiSettings } from '../../app-types/app-type.ts';
import { typeOf } from '../../app-types/app-types.ts';
import type { App, User } from '../../config/schema.ts';
import { CONFIG_TIME, isoTime } from '../../core/directory/user-activity.ts';
import { type Fields, type Resource, unset } from './resource.ts';
import { roleIds } from './roles.ts';

const named: Fields<App> = { id: (app) => app.id, name: (app) => app.name };
const common: Fields<App> = {
  ...named,
  connector_id: (app) => typeOf(app).connector.id,
  visible: (app) => app.visible,
};

export const v1App: Resource<App> = {
  name: 'App',
  fields: { ...common, extension: () => false, provisioning: () => false, ...unset('icon') },
};

export const v2App: Resource<App> = {
  name: 'App',
  fields: {
    ...common,
    ...unset('description'),
    auth_method: (app) => typeOf(app).connector.authMethod,
    auth_method_description: (app) => typeOf(app).connector.description,
    created_at: () => isoTime(CONFIG_TIME),
    updated_at: () => isoTime(CONFIG_TIME),
  },
};

export const roleApp: Resource<App> = {
  name: 'App',
  fields: { ...named, ...unset('icon_url') },
  flags: ['assigned'],
};

/** An app with the settings that only a read by id shows. */
export function v2AppInFull(settings: ApiSettings | undefined): Resource<App> {
  return {
    name: 'App',
    fields: {
      ...v2App.fields,
      ...unset('icon_url', 'notes', 'policy_id', 'tab_id'),
      role_ids: roleIds,
      provisioning: () => ({ enabled: false }),
      parameters: () => settings?.parameters ?? {},
      configuration: () => settings?.configuration ?? {},
      sso: () => settings?.sso ?? {},
    },
  };
}

/** A login joins a user to an app. Cantor's pairing gives each pair an id of its own. */
function loginFields(user: User): Fields<App> {
  const loginId = (app: App): number => ((user.id + app.id) * (user.id + app.id + 1)) / 2 + app.id;
  return { ...named, login_id: loginId, extension: () => false };
}

export function v1UserApp(user: User): Resource<App> {
  return {
    name: 'App',
    fields: { ...loginFields(user), ...unset('icon'), provisioned: () => false, personal: () => false },
    flags: ['ignore_visibility'],
  };
}

export function v2UserApp(user: User): Resource<App> {
  return {
    name: 'App',
    fields: {
      ...loginFields(user),
      ...unset('icon_url', 'provisioning_status'),
      provisioning_state: () => 'unknown',
      provisioning_enabled: () => false,
    },
    flags: ['ignore_visibility'],
  };
}
