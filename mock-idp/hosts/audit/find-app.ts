import type { Control } from '../../control/client.ts';
import type { App, TraceStep } from '../../control/types.ts';
import { appNamedIn, tenantOf } from './read-trace.ts';

/** The app that the step's request names, as `sandbox` has it. */
export async function appOf(sandbox: Control, step: TraceStep): Promise<App | undefined> {
  const named = appNamedIn(step);
  const tenant = (await sandbox.tenants()).find(({ key }) => key === tenantOf(step));
  const candidates = tenant?.apps.filter(({ id, type }) =>
    typeof named === 'string' ? type === 'oidc' : id === named,
  );
  for (const { id } of candidates ?? []) {
    const app = await sandbox.app(id, { tenant: tenant?.key });
    if (named === id || named === app.oidc?.client_id) return app;
  }
  return undefined;
}
