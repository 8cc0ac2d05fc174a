import { APP_TYPES, type AppType } from '../../config/app-schema.ts';
import type { App, User } from '../../config/schema.ts';
import { CONFIG_TIME, isoTime } from '../../core/directory/user-activity.ts';
import type { AppSettings } from './app-settings.ts';
import { unset, type Fields, type Resource } from './resource.ts';
import { roleIds } from './roles.ts';

interface Connector {
  id: number;
  authMethod: number;
  description: string;
}

/** The first two ids are those of OneLogin's generic connectors; the rest are the mock's own. */
const CONNECTORS: Record<AppType, Connector> = {
  oidc: { id: 108419, authMethod: 8, description: 'OpenID Connect' },
  saml: { id: 110016, authMethod: 2, description: 'SAML2.0' },
  oauth: { id: 900001, authMethod: 3, description: 'API' },
  wsfed: { id: 900002, authMethod: 7, description: 'WS-Federation' },
  form: { id: 900003, authMethod: 6, description: 'Form-based auth' },
  header: { id: 900004, authMethod: 3, description: 'API' },
  quicklink: { id: 900005, authMethod: 0, description: 'Password' },
};

function connectorOf(app: App): Connector {
  return CONNECTORS[APP_TYPES.find((type) => app[type]) ?? 'quicklink'];
}

const named: Fields<App> = { id: (app) => app.id, name: (app) => app.name };
const common: Fields<App> = {
  ...named,
  connector_id: (app) => connectorOf(app).id,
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
    auth_method: (app) => connectorOf(app).authMethod,
    auth_method_description: (app) => connectorOf(app).description,
    created_at: () => isoTime(CONFIG_TIME),
    updated_at: () => isoTime(CONFIG_TIME),
  },
};

export const roleApp: Resource<App> = { name: 'App', fields: { ...named, ...unset('icon_url') } };

/** An app with the settings that only a read by id shows. */
export function v2AppInFull(settings: AppSettings): Resource<App> {
  return {
    name: 'App',
    fields: {
      ...v2App.fields,
      ...unset('icon_url', 'notes', 'policy_id', 'tab_id'),
      role_ids: roleIds,
      provisioning: () => ({ enabled: false }),
      parameters: () => settings.parameters,
      configuration: () => settings.configuration,
      sso: () => settings.sso,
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
  };
}
