import { type ReactNode, useEffect, useState } from 'react';
import type { TenantInfo, TraceStep } from '../../../mock-idp/control/types.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { TraceView } from '../../diagram/trace-view.tsx';
import { judgeRun } from './judge-run.ts';
import { type Launch, type Result, withResult } from './lab-record.ts';
import { Outcome } from './outcome.tsx';
import type { StoredLabRecord } from './use-lab-record.ts';

interface Props {
  launch: Launch;
  result?: Result;
  /** The mock's current epoch. If the launch has another, a reset or a restart has removed its steps. */
  epoch: string;
  update: StoredLabRecord['update'];
  /** Shown between the outcome and the diagram. */
  children: ReactNode;
}

const LOST: Result = {
  outcome: 'The mock was reset or restarted during this launch, so its trace is gone.',
  failed: true,
  row: { notCounted: 'its trace is gone' },
  stepIds: [],
};

export function LastRun({ launch, result, epoch, update, children }: Props): ReactNode {
  const [trace, reloadTrace] = useControl<TraceStep[]>(`/trace?after=${launch.after}`);
  const [tenants, reloadTenants] = useControl<TenantInfo[]>('/tenants');
  const [justBack] = useState(!result);
  const sameEpoch = epoch === launch.epoch;

  // The run is judged once, when the person first comes back, so that later requests never become part of it.
  useEffect(() => {
    if (result || trace.status !== 'ok' || tenants.status !== 'ok') return;
    const judged = sameEpoch ? judgeRun(launch, trace.value, tenants.value) : LOST;
    update((record) => withResult(record, launch, judged));
  }, [launch, result, sameEpoch, trace, tenants, update]);

  if (trace.status === 'failed') return <ControlFailure failure={trace.failure} retry={reloadTrace} />;
  if (tenants.status === 'failed') return <ControlFailure failure={tenants.failure} retry={reloadTenants} />;
  if (!result || trace.status === 'loading' || tenants.status === 'loading') return children;
  const steps = sameEpoch ? trace.value.filter(({ id }) => result.stepIds.includes(id)) : [];
  return (
    <>
      <Outcome launch={launch} result={result} justBack={justBack} />
      {children}
      {result.stepIds.length > 0 && (
        <section className="lab-steps" aria-labelledby="steps">
          <h2 id="steps">What happened</h2>
          {steps.length === result.stepIds.length ? (
            <TraceView steps={steps} tenants={tenants.value} />
          ) : (
            <p className="muted">The mock’s trace no longer holds this launch. Launch again to see it.</p>
          )}
        </section>
      )}
    </>
  );
}
