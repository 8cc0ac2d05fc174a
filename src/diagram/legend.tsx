import type { ReactNode } from 'react';
import { ArrowLine } from './arrow-line.tsx';
import type { Arrow } from './sequence.ts';

const ENTRIES: [Arrow['kind'], string][] = [
  ['request', 'Front channel'],
  ['carried', 'Via the browser'],
  ['call', 'Back channel'],
];

export function Legend(): ReactNode {
  return (
    <ul className="legend" aria-label="Legend">
      {ENTRIES.map(([kind, meaning]) => (
        <li key={kind}>
          <ArrowLine kind={kind} from={kind === 'carried' ? 60 : 10} to={100} turn={25} />
          {meaning}
        </li>
      ))}
    </ul>
  );
}
