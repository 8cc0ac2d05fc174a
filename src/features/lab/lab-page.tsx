import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'react-router-dom';
import type { LabWorld } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { PageTitle } from '../../ui/page-title.tsx';
import { LaunchPanel } from './launch-panel.tsx';
import './lab.css';

export function LabPage(): ReactNode {
  const [visit, setVisit] = useState(0);
  // The Back button may restore this page from the browser's cache, with its old state. A new key loads it afresh.
  useEffect(() => {
    const onShow = ({ persisted }: PageTransitionEvent): void =>
      setVisit((count) => count + Number(persisted));
    addEventListener('pageshow', onShow);
    return () => removeEventListener('pageshow', onShow);
  }, []);

  return (
    <div className="stack lab">
      <PageTitle>Lab</PageTitle>
      <div className="actions page-heading">
        <h1>Four ways to launch an app</h1>
        <Link to="/provisioning">Try SCIM provisioning</Link>
      </div>
      <LoadedPanel key={visit} />
    </div>
  );
}

function LoadedPanel(): ReactNode {
  const [world, reload] = useControl<LabWorld>('/lab');
  if (world.status === 'failed') return <ControlFailure failure={world.failure} retry={reload} />;
  return world.status === 'ok' && <LaunchPanel world={world.value} reload={reload} />;
}
