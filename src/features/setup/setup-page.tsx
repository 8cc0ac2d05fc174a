import type { ReactNode } from 'react';
import type { TenantInfo } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { PageTitle } from '../../ui/page-title.tsx';
import { Apps } from './apps.tsx';
import { ConfigDownload } from './config-download.tsx';
import './setup.css';

export function SetupPage(): ReactNode {
  const [tenants, reload] = useControl<TenantInfo[]>('/tenants');
  return (
    <div className="stack setup">
      <PageTitle>Setup</PageTitle>
      <h1>Point your own app at the mock</h1>
      <p className="intro">
        Register your app, or pick one that is registered already. Then copy its values into your app's
        settings.
      </p>
      {navigator.serviceWorker?.controller && (
        <p className="card">
          Here the mock runs inside this browser, where your app cannot reach it. You can register it here,
          download the config, and run <code>npx launchpath serve</code> with that file. Then copy the values
          from that server's Setup page.
        </p>
      )}
      {tenants.status === 'failed' && <ControlFailure failure={tenants.failure} retry={reload} />}
      {tenants.status === 'ok' && <Apps tenants={tenants.value} reload={reload} />}
      {tenants.status === 'ok' && <ConfigDownload />}
    </div>
  );
}
