import { type ReactNode, useEffect, useState } from 'react';
import type { LabWorld } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { PageTitle } from '../../ui/page-title.tsx';
import { Bench } from './launch-panel.tsx';
import './lab.css';

export function LabPage(): ReactNode {
  const [visit, setVisit] = useState(0);
  // Back may bring the page out of the browser's cache, just as it was before the launch.
  useEffect(() => {
    const onShow = ({ persisted }: PageTransitionEvent): void =>
      setVisit((count) => count + Number(persisted));
    addEventListener('pageshow', onShow);
    return () => removeEventListener('pageshow', onShow);
  }, []);

  return (
    <div className="stack lab">
      <PageTitle>Lab</PageTitle>
      <h1>Four ways to launch an app</h1>
      <LoadedBench key={visit} />
    </div>
  );
}

function LoadedBench(): ReactNode {
  const [world, reload] = useControl<LabWorld>('/lab');
  if (world.status === 'failed') return <ControlFailure failure={world.failure} retry={reload} />;
  return world.status === 'ok' && <Bench world={world.value} reload={reload} />;
}
