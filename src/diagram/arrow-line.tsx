import type { ReactNode } from 'react';
import type { Arrow } from './sequence.ts';

interface Props {
  kind: Arrow['kind'];
  /** Where the arrow starts. Each position is a percentage of the diagram's width. */
  from: number;
  to: number;
  /** Where the browser's lane is. */
  turn: number;
}

/** A carried message runs to the browser's lane, turns there, and runs on to its receiver. */
export function ArrowLine({ kind, from, to, turn }: Props): ReactNode {
  const carried = kind === 'carried';
  const y = carried ? 13 : 4;
  const leftward = !carried && to < from;
  return (
    <svg className={`arrow-line ${kind}`} height={y + 5} aria-hidden="true">
      {carried && (
        <>
          <line x1={`${from}%`} x2={`${turn}%`} y1={4} y2={4} />
          <svg x={`${turn}%`}>
            <path className="turn" d="M0 4h-4a4.5 4.5 0 0 0 0 9h4" />
          </svg>
        </>
      )}
      <line x1={`${carried ? turn : from}%`} x2={`${to}%`} y1={y} y2={y} />
      <circle cx={`${from}%`} cy={4} r={3} />
      <svg x={`${to}%`} y={y}>
        <path d={leftward ? 'M0 0l9-4v8z' : 'M0 0l-9-4v8z'} />
      </svg>
    </svg>
  );
}
