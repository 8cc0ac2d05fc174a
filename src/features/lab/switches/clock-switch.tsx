import type { ReactNode } from 'react';
import { SmallButton } from '../../../ui/controls.tsx';
import { Group, type Send } from './group.tsx';

const UNITS: [name: string, seconds: number][] = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
];
const JUMPS = [600, 3600, 86_400];

export function ClockSwitch({ offset, send }: { offset: number; send: Send }): ReactNode {
  const advance = (seconds: number): void => send('/clock', 'POST', { advance_seconds: seconds });
  return (
    <Group
      title="Clock"
      about="Moves the mock’s time, so that sessions and codes expire. An app outside the mock, such as this portal, keeps real time and may then refuse the mock’s tokens."
    >
      <div className="actions">
        {JUMPS.map((seconds) => (
          <SmallButton key={seconds} onClick={() => advance(seconds)}>
            +{inWords(seconds)}
          </SmallButton>
        ))}
        {offset !== 0 && <SmallButton onClick={() => advance(-offset)}>Real time</SmallButton>}
      </div>
      <p role="status" className="small">
        {offset === 0
          ? 'The mock is on time.'
          : `The mock is ${inWords(Math.abs(offset))} ${offset > 0 ? 'ahead' : 'behind'}.`}
      </p>
    </Group>
  );
}

function inWords(seconds: number): string {
  const parts = UNITS.flatMap(([name, size], index) => {
    const count = Math.floor((seconds % (UNITS[index - 1]?.[1] ?? Infinity)) / size);
    return count > 0 ? [`${count} ${name}${count === 1 ? '' : 's'}`] : [];
  });
  return parts.join(' ') || 'under a second';
}
