import { type ReactNode, useState } from 'react';
import type { ControlError, LabApp, LabHub } from '../../../../mock-idp/control/types.ts';
import { useAuthDispatch } from '../../../auth/react/hooks.ts';
import { signOutHere } from '../../../auth/state/sign-out.ts';
import { callControl } from '../../../control/call-control.ts';
import { SmallButton } from '../../../ui/controls.tsx';
import { ClockSwitch } from './clock-switch.tsx';
import { FaultSwitch } from './fault-switch.tsx';
import { Group, type Send } from './group.tsx';
import { HookSwitch } from './hook-switch.tsx';
import { IdpSwitches } from './idp-switches.tsx';
import { Inbox } from './inbox.tsx';
import { Pushes } from './pushes.tsx';
import { type Settings, useSettings } from './use-settings.ts';

interface Props {
  hub: LabHub;
  app: LabApp;
  onChange: () => void;
  onReset: () => void;
}

export function Switches({ hub, app, onChange, onReset }: Props): ReactNode {
  const dispatch = useAuthDispatch();
  const [failure, setFailure] = useState<ControlError>();
  const [wasReset, setWasReset] = useState(false);
  const settings = useSettings(hub);
  const { armed, offset, hook, inbox } = settings;

  async function call(path: string, method: string, input?: object): Promise<boolean> {
    const answer = await callControl(path, method, input);
    setFailure(answer.status === 'failed' ? answer.failure : undefined);
    setWasReset(false);
    onChange();
    settings.reload();
    return answer.status === 'ok';
  }
  const send: Send = (path, method, input) => void call(path, method, input);

  async function reset(): Promise<void> {
    if (!(await call('/reset', 'POST'))) return;
    await dispatch(signOutHere());
    onReset();
    setWasReset(true);
  }

  return (
    <details className="card lab-switches">
      <Summary hub={hub} settings={settings} />
      {failure && (
        <p role="alert" className="card failure">
          {failure.error}. {failure.cause} {failure.fix}
        </p>
      )}
      <div className="lab-groups">
        <IdpSwitches hub={hub} send={send} />
        {hook && <HookSwitch hub={hub} hook={hook} send={send} />}
        <FaultSwitch app={app} armed={armed} send={send} />
        <ClockSwitch offset={offset} send={send} />
        <Inbox messages={inbox} reload={settings.reloadInbox} />
        <Pushes hub={hub} send={send} />
        <Group
          title="Reset"
          about="Takes the mock back to its config, signs you out and empties the comparison table."
        >
          <div className="actions">
            <SmallButton onClick={() => void reset()}>Reset everything</SmallButton>
            <span role="status" className="small">
              {wasReset && 'Everything is as it began.'}
            </span>
          </div>
        </Group>
      </div>
    </details>
  );
}

/** Shows a badge for each setting that affects a launch, so that it is visible while the panel is closed. */
function Summary({ hub, settings }: { hub: LabHub; settings: Settings }): ReactNode {
  const inForce = [
    hub.idps.some((idp) => idp.default) && 'default IdP',
    hub.idps.some((idp) => !idp.jit) && 'JIT off',
    settings.armed.length > 0 && 'fault armed',
    settings.offset !== 0 && 'clock moved',
    hub.has_hook && 'hook on',
  ].filter((name) => name !== false);
  return (
    <summary>
      <h2>Switches</h2>{' '}
      <span className="muted small">Discovery, hints, JIT, faults, clock, hook, SMS, pushes</span>
      {inForce.map((name) => (
        <span key={name} className="badge">
          {name}
        </span>
      ))}
    </summary>
  );
}
