import type { ReactNode } from 'react';
import type { LabHub, SampleHook } from '../../../../mock-idp/control/types.ts';
import { Checkbox } from '../../../ui/controls.tsx';
import { Group, type Send } from './group.tsx';

export function HookSwitch({ hub, hook, send }: { hub: LabHub; hook: SampleHook; send: Send }): ReactNode {
  return (
    <Group
      title="Hook"
      about={`The hook runs when someone enters a username or email at ${hub.name}. Try it with a user who has no account there.`}
    >
      <Checkbox
        checked={hook.enabled}
        onChange={(enabled) => send('/sample-hook', 'POST', { tenant: hub.key, enabled })}
      >
        Run this pre-authentication hook
      </Checkbox>
      <pre className="lab-code">{hook.source}</pre>
    </Group>
  );
}
