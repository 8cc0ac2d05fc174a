import { type ReactNode, useState } from 'react';
import type { ArmedFault, FaultInfo, LabApp } from '../../../../mock-idp/control/types.ts';
import { useControl } from '../../../control/use-control.ts';
import { Menu, SmallButton } from '../../../ui/controls.tsx';
import { PROTOCOL_NAMES } from '../protocol-names.ts';
import { Group, type Send } from './group.tsx';

const KINDS: Record<FaultInfo['protocol'], string> = { ...PROTOCOL_NAMES, api: 'REST API' };

interface Props {
  /** The target app, whose faults are offered first. */
  app: LabApp;
  armed: ArmedFault[];
  send: Send;
}

export function FaultSwitch({ app, armed, send }: Props): ReactNode {
  const [catalogue] = useControl<FaultInfo[]>('/faults');
  const [name, setName] = useState<string>();
  const faults = catalogue.status === 'ok' ? catalogue.value : [];
  const fault =
    faults.find((each) => each.name === name) ??
    faults.find(({ protocol }) => protocol === app.type) ??
    faults[0];
  if (!fault) return null;
  return (
    <Group
      title="Faults"
      about="A fault makes the mock misbehave on purpose. Once armed, it changes the next message or API call that it applies to."
    >
      <Menu
        label="Fault to arm"
        value={fault.name}
        options={faults.map((each) => [each.name, `${KINDS[each.protocol]} · ${each.name}`])}
        onChange={setName}
      />
      <p className="small">{fault.description}</p>
      <div className="actions">
        <SmallButton onClick={() => send('/faults', 'POST', { name: fault.name })}>Arm</SmallButton>
        {armed.length > 0 && <SmallButton onClick={() => send('/faults', 'DELETE')}>Disarm</SmallButton>}
        <span role="status" className="small">
          {armed.length > 0 ? `Armed: ${armed.map((each) => each.name).join(', ')}` : 'None is armed.'}
        </span>
      </div>
    </Group>
  );
}
