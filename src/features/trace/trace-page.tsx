import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'react-router-dom';
import type { ControlError } from '../../../mock-idp/control/types.ts';
import { callControl } from '../../control/call-control.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import type { Trace } from '../../control/read-trace.ts';
import { useLiveTrace } from '../../control/use-live-trace.ts';
import { TraceView } from '../../diagram/trace-view.tsx';
import { PageTitle } from '../../ui/page-title.tsx';
import { Exports } from './exports.tsx';
import './trace.css';

export function TracePage(): ReactNode {
  const sandbox = useSearchParams()[0].get('sandbox') || undefined;
  return <LiveTrace key={sandbox} sandbox={sandbox} />;
}

function LiveTrace({ sandbox }: { sandbox?: string }): ReactNode {
  const { trace, failure, refresh } = useLiveTrace(sandbox);
  const [clearFailure, setClearFailure] = useState<ControlError>();
  const count = trace?.steps.length ?? 0;

  async function clear(): Promise<void> {
    const answer = await callControl('/trace', 'DELETE', undefined, sandbox);
    setClearFailure(answer.status === 'failed' ? answer.failure : undefined);
    refresh();
  }

  return (
    <div className="stack">
      <PageTitle>Trace</PageTitle>
      <div className="actions page-heading">
        <div className="actions">
          <h1>Trace</h1>
          <span role="status" className={trace && !failure ? 'badge trace-live' : 'badge'}>
            {failure ? 'Not connected' : liveStatus(trace)}
          </span>
          {sandbox && <span className="badge">Sandbox {sandbox}</span>}
        </div>
        {trace && count > 0 && (
          <div className="actions trace-tools">
            <Exports trace={trace} />
            <button type="button" className="button secondary compact" onClick={() => void clear()}>
              Clear
            </button>
          </div>
        )}
      </div>
      {failure && <ControlFailure failure={failure} retry={refresh} />}
      {!failure && clearFailure && <ControlFailure failure={clearFailure} retry={() => void clear()} />}
      {trace && (count > 0 ? <Sequence trace={trace} /> : <NothingYet issuer={trace.tenants[0]?.issuer} />)}
    </div>
  );
}

function liveStatus(trace: Trace | undefined): string {
  if (!trace) return 'Connecting';
  const count = trace.steps.length;
  return `Live · ${count} ${count === 1 ? 'request' : 'requests'}`;
}

function Sequence({ trace }: { trace: Trace }): ReactNode {
  return (
    <div>
      <h2 className="visually-hidden">Sequence diagram</h2>
      <TraceView key={trace.epoch} steps={trace.steps} tenants={trace.tenants} />
    </div>
  );
}

function NothingYet({ issuer }: { issuer?: string }): ReactNode {
  return (
    <div className="card trace-empty">
      <h2>No requests yet</h2>
      <p>Sign in to any app that uses this mock, and each step is drawn here as it happens.</p>
      <p className="muted">
        Try a launch in <Link to="/">the lab</Link>, or point your own app at the issuer <code>{issuer}</code>
        . The <Link to="/setup">setup page</Link> has the other values.
      </p>
    </div>
  );
}
