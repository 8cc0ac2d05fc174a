import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router-dom';
import type { TenantInfo } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { PageTitle } from '../../ui/page-title.tsx';
import { AppValues } from './app-values.tsx';
import './setup.css';

export function SetupPage(): ReactNode {
  const [tenants, reload] = useControl<TenantInfo[]>('/tenants');
  return (
    <div className="stack">
      <PageTitle>Setup</PageTitle>
      <h1>Point your own app at the mock</h1>
      <p className="intro">
        Pick the app that yours stands in for, and copy its values into your settings. To register your own
        URLs, write a config with <code>launchpath init</code>.
      </p>
      {navigator.serviceWorker?.controller && (
        <p className="card">
          Here the mock runs inside this browser, where your app cannot reach it. Run{' '}
          <code>launchpath serve</code>, and copy the values from its Setup page.
        </p>
      )}
      {tenants.status === 'failed' && <ControlFailure failure={tenants.failure} retry={reload} />}
      {tenants.status === 'ok' && <AppPicker tenants={tenants.value} />}
    </div>
  );
}

function AppPicker({ tenants }: { tenants: TenantInfo[] }): ReactNode {
  const [query, setQuery] = useSearchParams();
  const choices = tenants.flatMap(({ key, apps }) =>
    apps.map((app) => ({ key: `${key}/${app.id}`, tenant: key, app })),
  );
  const chosen = choices.find(({ key }) => key === query.get('app')) ?? choices[0];
  if (!chosen) return <p className="card">The config has no app yet.</p>;
  return (
    <section className="card stack" aria-label="Values">
      <label className="field setup-picker">
        App
        <select
          value={chosen.key}
          onChange={(event) => setQuery({ app: event.target.value }, { replace: true })}
        >
          {tenants.map(({ key, name, apps }) => (
            <optgroup key={key} label={name}>
              {apps.map((app) => (
                <option key={app.id} value={`${key}/${app.id}`}>
                  {app.name} · {app.type_label}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
      <AppValues key={chosen.key} tenant={chosen.tenant} app={chosen.app.id} />
    </section>
  );
}
