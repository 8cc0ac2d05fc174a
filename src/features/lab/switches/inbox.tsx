import type { ReactNode } from 'react';
import type { Sms } from '../../../../mock-idp/control/types.ts';
import { SmallButton } from '../../../ui/controls.tsx';
import { Group } from './group.tsx';

const SHOWN = 5;

export function Inbox({ messages, reload }: { messages: Sms[]; reload: () => void }): ReactNode {
  const latest = messages.slice(-SHOWN).reverse();
  return (
    <Group
      title="SMS inbox"
      about="The codes that the mock has sent appear here, newest first. During a launch, read them in a second tab."
    >
      {latest.length > 0 && (
        <ul className="lab-inbox">
          {latest.map(({ to, code }, index) => (
            <li key={index}>
              <code>{code}</code> <span className="muted small">to {to}</span>
            </li>
          ))}
        </ul>
      )}
      <div className="actions">
        <SmallButton onClick={reload}>Check for messages</SmallButton>
        {latest.length === 0 && <span className="small">None yet.</span>}
      </div>
    </Group>
  );
}
