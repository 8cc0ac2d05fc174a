import type { ReactNode } from 'react';
import type { TenantInfo, TraceStep } from '../../mock-idp/control/types.ts';

interface Props {
  steps: TraceStep[];
  tenants: TenantInfo[];
}

export function TraceView({ steps, tenants }: Props): ReactNode {
  const nameOf = (party: string): string => tenants.find(({ key }) => party === `idp/${key}`)?.name ?? party;
  return (
    <ol aria-label="Steps">
      {steps.map(({ id, from, to, method, url, status }) => (
        <li key={id}>
          {nameOf(from)} to {nameOf(to)}: {method} {new URL(url).pathname}, {status}
        </li>
      ))}
    </ol>
  );
}
