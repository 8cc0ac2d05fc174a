// Reads an app from a control call, with the config's own reader.
import type { AppTypeKey } from '../config/app-schema.ts';
import { METADATA_KEYS } from '../config/app-types/saml-metadata.ts';
import type { ConfigFiles } from '../config/files.ts';
import { parseConfig } from '../config/parse.ts';
import { ConfigError, describeProblem, type Problem } from '../config/problems.ts';
import type { App } from '../config/schema.ts';
import { isMapping, type Mapping } from '../config/tree.ts';
import { directory } from '../core/directory/directory.ts';
import type { TenantView } from '../core/directory/tenant-view.ts';
import { badInput } from '../core/http/input.ts';

function refuseFile(): never {
  throw new Error('is not XML or PEM. The control API reads no files, so send the text itself');
}

const NO_FILES: ConfigFiles = { locate: refuseFile, read: refuseFile };

/** Checks the app by reading a small config that holds only the app, and the tenant's roles and users. */
export function readApp(view: TenantView, fields: Mapping): { app: App; warnings: string[] } {
  // Only a form's credentials name users, and a tenant may have very many.
  const users = (fields.form ? directory.users.list(view) : []).map(
    ({ username, email, samaccountname }) => ({ username, email, samaccountname }),
  );
  const tenants = { own: { roles: directory.roles.list(view), users, apps: [fields] } };
  const warnings: string[] = [];
  try {
    const config = parseConfig({ tenants }, NO_FILES, undefined, (warning) =>
      warnings.push(describeProblem(withinApp(warning))),
    );
    const app = config.tenants.own?.apps[0];
    if (!app) throw new Error('The config reader lost the app.');
    return { app, warnings };
  } catch (error) {
    throw error instanceof ConfigError ? badInput(error.problems.map(withinApp)) : error;
  }
}

/** Drops `tenants.own.apps[0]` from the path, and the full stop that `badInput` adds. */
function withinApp({ path, message }: Problem): Problem {
  return { path: path.slice(4), message: message.replace(/\.$/, '') };
}

/** The app's keys after a change. A map is merged, a list is replaced, and null removes a key (RFC 7396). */
export function withChanges(app: App, type: AppTypeKey, changes: Mapping): Mapping {
  const outdated = outdatedKeys(app, changes[type]);
  const kept = Object.entries(app[type] ?? {}).filter(([key]) => !outdated.includes(key));
  return merge({ ...app, [type]: Object.fromEntries(kept) }, changes);
}

/** The settings that were derived from a key which the change replaces. */
function outdatedKeys(app: App, changed: unknown): readonly string[] {
  if (!isMapping(changed)) return [];
  if (changed.metadata) return METADATA_KEYS;
  const hadSecret = Boolean((app.oidc ?? app.oauth)?.client_secret);
  const switchesKind = changed.client_secret !== undefined && Boolean(changed.client_secret) !== hadSecret;
  return switchesKind ? ['token_endpoint_auth_method'] : [];
}

function merge(before: Mapping, changes: Mapping): Mapping {
  const merged = new Map(Object.entries(before));
  for (const [key, value] of Object.entries(changes)) {
    const old = merged.get(key);
    // A null for any other key stays, so that the reader reports the key if it is misspelt.
    if (value === null && merged.has(key)) merged.delete(key);
    else merged.set(key, isMapping(old) && isMapping(value) ? merge(old, value) : value);
  }
  return Object.fromEntries(merged);
}

/** Drops a form's credentials for users who were removed or renamed, which a config may not name. */
export function withCurrentUsers(view: TenantView, app: App): App {
  if (!app.form) return app;
  const current = Object.entries(app.form.credentials).filter(([name]) => directory.users.find(view, name));
  return { ...app, form: { ...app.form, credentials: Object.fromEntries(current) } };
}
