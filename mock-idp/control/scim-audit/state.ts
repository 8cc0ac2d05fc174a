import type { ScimSettings } from '../../config/scim-schema.ts';
import type { App } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { defineTable, sharedView } from '../../core/sandbox/table.ts';
import { Refusal } from '../../formats/refusal.ts';
import { asTenant } from '../input.ts';
import type { Throwaway } from './answers.ts';

interface Row {
  tenant: string;
  appId: number;
  throwaway: Throwaway;
}

export interface ScimAudit extends Throwaway {
  context: TenantContext;
  app: App;
  scim: ScimSettings;
}

const audits = defineTable<Row>('scim-audit');
const ROW = 'only';

export const hasAudit = (context: Context): boolean => audits.size(sharedView(context)) > 0;

export function saveAudit(context: Context, row: Row): void {
  audits.put(sharedView(context), ROW, row);
}

export function requireAudit(control: Context): ScimAudit {
  const row = audits.get(sharedView(control), ROW);
  const context = asTenant(control, row?.tenant);
  const app = directory.apps.get(context, row?.appId);
  if (row && app?.scim) return { ...row.throwaway, context, app, scim: app.scim };
  throw new Refusal({
    status: 409,
    reason: 'no-scim-audit',
    title: 'No SCIM audit',
    cause: 'No SCIM audit runs in this sandbox, or its app is gone.',
    fix: 'Run "launchpath audit --scim".',
  });
}
