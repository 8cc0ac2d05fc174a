import { type ReactNode, useState } from 'react';
import type { LabScimApp } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useLiveTrace } from '../../control/use-live-trace.ts';
import { BackToLab } from '../../ui/back-to-lab.tsx';
import { Menu } from '../../ui/controls.tsx';
import { PageTitle } from '../../ui/page-title.tsx';
import { AccountsCard } from './accounts-card.tsx';
import { Calls, isCallTo } from './calls.tsx';
import { useProvisioning } from './use-provisioning.ts';
import { UsersCard } from './users-card.tsx';
import './provisioning.css';

const EXAMPLE = `scim:
  url: http://localhost:8080/scim/v2
  token: my-token`;

const keyOf = ({ tenant, id }: LabScimApp): string => `${tenant.key} ${id}`;

export function ProvisioningPage(): ReactNode {
  return (
    <div className="stack provisioning">
      <PageTitle>Provisioning</PageTitle>
      <div className="actions page-heading">
        <h1>Joiners, movers and leavers</h1>
        <BackToLab />
      </div>
      <p className="intro muted">
        OneLogin keeps an app’s accounts in step with its own users by calling the app’s SCIM server. Add a
        user, give a role, suspend and delete, and watch each call.
      </p>
      <Panel />
    </div>
  );
}

function Panel(): ReactNode {
  const live = useLiveTrace(undefined);
  const { snapshot, send, reload } = useProvisioning(live);
  const [chosen, choose] = useState<string>();
  if (!snapshot) return null;
  if (snapshot.status === 'failed') return <ControlFailure failure={snapshot.failure} retry={reload} />;

  const { apps, tasks } = snapshot.value;
  const app = apps.find((each) => keyOf(each) === chosen) ?? apps[0];
  if (!app) return <NoApp />;
  const steps = live.trace?.steps.filter((step) => isCallTo(app, step)) ?? [];
  return (
    <>
      {apps.length > 1 && (
        <div className="provisioning-menu">
          <Menu
            label="App"
            value={keyOf(app)}
            options={apps.map((each) => [keyOf(each), `${each.name}, at ${each.tenant.name}`])}
            onChange={choose}
          />
        </div>
      )}
      <div className="provisioning-cards" key={keyOf(app)}>
        <UsersCard app={app} send={send} />
        <AccountsCard app={app} tasks={tasks} lastCall={steps.at(-1)?.id} send={send} />
      </div>
      {live.failure && <ControlFailure failure={live.failure} retry={live.refresh} />}
      {live.trace && <Calls steps={steps} tenants={live.trace.tenants} />}
    </>
  );
}

function NoApp(): ReactNode {
  return (
    <section className="card" aria-labelledby="no-app">
      <h2 id="no-app">No app is provisioned</h2>
      <p>
        Add these lines to an app in your config, with your own server’s URL and token. Then reload this page.
      </p>
      <pre>{EXAMPLE}</pre>
    </section>
  );
}
