import type { ReactNode } from 'react';
import type { LabListingLabel, LabScimApp, TenantInfo, TraceStep } from '../../../mock-idp/control/types.ts';
import type { Arrow } from '../../diagram/sequence.ts';
import { TraceView } from '../../diagram/trace-view.tsx';

const LISTING: LabListingLabel = 'List accounts for the lab';

/** The lab's own reading of the accounts is left out, because OneLogin would not make that call. */
export function isCallTo(app: LabScimApp, { from, url, route }: TraceStep): boolean {
  return from === `idp/${app.tenant.key}` && url.startsWith(`${app.url}/`) && route?.label !== LISTING;
}

/** Picks the last call that wrote or failed. A change often ends with a GET, whose details do not show what changed. */
function latestChange(arrows: Arrow[]): Arrow | undefined {
  return arrows.findLast(({ failure, steps }) => failure ?? steps[0]?.method !== 'GET') ?? arrows.at(-1);
}

export function Calls({ steps, tenants }: { steps: TraceStep[]; tenants: TenantInfo[] }): ReactNode {
  return (
    <section aria-labelledby="calls">
      <h2 id="calls">SCIM calls</h2>
      {steps.length > 0 ? (
        <TraceView steps={steps} tenants={tenants} suggest={latestChange} />
      ) : (
        <p className="muted">
          Nothing has been sent yet. The calls begin when a user gets access to the app.
        </p>
      )}
    </section>
  );
}
