import type { ReactNode } from 'react';
import type { AppSetup } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { CopyButton } from '../../ui/copy-button.tsx';

export function AppValues({ tenant, app }: { tenant: string; app: number }): ReactNode {
  const [setup, reload] = useControl<AppSetup>(`/setup?${new URLSearchParams({ tenant, app: String(app) })}`);
  if (setup.status === 'loading') return null;
  if (setup.status === 'failed') return <ControlFailure failure={setup.failure} retry={reload} />;
  return (
    <dl className="setup-values">
      {setup.value.values.map(({ label, value }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            <pre>{value}</pre>
            <CopyButton text={value} name={label} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
