import type { ScimSettings } from '../../../config/scim-schema.ts';
import type { Control } from '../../../control/client.ts';
import type { TenantInfo } from '../../../control/types.ts';
import { quote, quoteAll } from '../../../formats/refusal.ts';
import { CannotAudit } from '../cannot-audit.ts';
import { notInConfig } from '../not-in-config.ts';
import type { ScimAuditOptions } from '../result.ts';

export interface ScimApp {
  id: number;
  name: string;
  /** The tenant's key. */
  tenant: string;
  scim: ScimSettings;
}

export async function chooseApp(
  defaultSandbox: Control,
  sandbox: Control,
  options: ScimAuditOptions,
): Promise<ScimApp> {
  const { app, tenant } = options;
  const tenants = await sandbox.tenants();
  const keys = tenants.map(({ key }) => key);
  if (tenant !== undefined && !keys.includes(tenant))
    throw new CannotAudit(`The mock has no tenant ${quote(tenant)}. Its tenants are ${quoteAll(keys)}.`);
  const all = await listScimApps(sandbox, tenants);
  const fitting = fittingApps(all, options);
  const [only, ...others] = fitting;
  if (!only) {
    const [unsaved] = fittingApps(
      await listScimApps(defaultSandbox, await defaultSandbox.tenants()),
      options,
    );
    if (unsaved)
      throw new CannotAudit(notInConfig(options.url, `The app ${quote(unsaved.name)}, with its "scim",`));
  }
  if (all.length === 0)
    throw new CannotAudit(
      'No app in the mock\'s config has "scim". Give your app "scim: { url, token }" there.',
    );
  if (only && others.length === 0) return only;
  const asked = `${app === undefined ? '' : ` ${quote(app)}`}${tenant === undefined ? '' : ` of ${quote(tenant)}`}`;
  const headline = only ? `More than one app${asked} has "scim".` : `No app${asked} has "scim".`;
  const choices = (only ? fitting : all).map(
    (each) => `--app ${each.id} --tenant ${each.tenant}   (${each.name})`,
  );
  throw new CannotAudit([`${headline} Choose one of these:`, ...choices].join('\n  '));
}

async function listScimApps(sandbox: Control, tenants: TenantInfo[]): Promise<ScimApp[]> {
  const found: ScimApp[] = [];
  for (const { key, apps } of tenants) {
    for (const { id, name } of apps) {
      const { scim } = await sandbox.app(id, { tenant: key });
      if (scim) found.push({ id, name, tenant: key, scim });
    }
  }
  return found;
}

function fittingApps(apps: ScimApp[], { app, tenant }: ScimAuditOptions): ScimApp[] {
  const inTenant = tenant === undefined ? apps : apps.filter((each) => each.tenant === tenant);
  return app === undefined ? inTenant : withIdOrName(inTenant, app);
}

function withIdOrName(apps: ScimApp[], wanted: string): ScimApp[] {
  const byId = apps.filter(({ id }) => String(id) === wanted);
  return byId.length > 0 ? byId : apps.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase());
}
