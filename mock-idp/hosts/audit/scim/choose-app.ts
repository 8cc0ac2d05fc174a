import type { ScimSettings } from '../../../config/scim-schema.ts';
import type { Control } from '../../../control/client.ts';
import { quote, quoteAll } from '../../../formats/refusal.ts';
import { CannotAudit } from '../cannot-audit.ts';
import type { ScimAuditOptions } from '../result.ts';

export interface ScimApp {
  id: number;
  name: string;
  /** The tenant's key. */
  tenant: string;
  scim: ScimSettings;
}

export async function chooseApp(sandbox: Control, { app, tenant }: ScimAuditOptions): Promise<ScimApp> {
  const tenants = await sandbox.tenants();
  const keys = tenants.map(({ key }) => key);
  if (tenant !== undefined && !keys.includes(tenant))
    throw new CannotAudit(`The mock has no tenant ${quote(tenant)}. Its tenants are ${quoteAll(keys)}.`);
  const all: ScimApp[] = [];
  for (const { key, apps } of tenants) {
    for (const { id, name } of apps) {
      const { scim } = await sandbox.app(id, { tenant: key });
      if (scim) all.push({ id, name, tenant: key, scim });
    }
  }
  if (all.length === 0)
    throw new CannotAudit(
      'No app in the mock\'s config has "scim". Give your app "scim: { url, token }" there.',
    );
  const inTenant = all.filter((each) => each.tenant === (tenant ?? each.tenant));
  const byId = inTenant.filter(({ id }) => String(id) === app);
  const fitting =
    byId.length > 0
      ? byId
      : inTenant.filter(({ name }) => name.toLowerCase() === (app ?? name).toLowerCase());
  const [only, ...others] = fitting;
  if (only && others.length === 0) return only;
  const asked = `${app === undefined ? '' : ` ${quote(app)}`}${tenant === undefined ? '' : ` of ${quote(tenant)}`}`;
  const headline = only ? `More than one app${asked} has "scim".` : `No app${asked} has "scim".`;
  const choices = (only ? fitting : all).map(
    (each) => `--app ${each.id} --tenant ${each.tenant}   (${each.name})`,
  );
  throw new CannotAudit([`${headline} Choose one of these:`, ...choices].join('\n  '));
}
