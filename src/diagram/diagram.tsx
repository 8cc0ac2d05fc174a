import { type KeyboardEvent, type ReactNode, useId } from 'react';
import { ArrowRow } from './arrow-row.tsx';
import { colourOf, ROLE_NAMES } from './lanes.ts';
import type { Arrow, Sequence } from './sequence.ts';
import { useFollowing } from './use-following.ts';

interface Props extends Sequence {
  selected: Arrow;
  select: (id: string) => void;
}

const MOVES = new Map(
  Object.entries({ ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }),
);
const MIN_LANE_REM = 4.25;

export function Diagram({ lanes, arrows, selected, select }: Props): ReactNode {
  const prefix = useId();
  const { frame, onScroll } = useFollowing(arrows, selected);

  function move(event: KeyboardEvent): void {
    const distance = MOVES.get(event.key);
    if (!distance || event.altKey || event.metaKey) return;
    event.preventDefault();
    const next = arrows[Math.max(0, Math.min(arrows.length - 1, arrows.indexOf(selected) + distance))];
    if (!next) return;
    select(next.id);
    document.getElementById(prefix + next.id)?.scrollIntoView({ block: 'nearest' });
  }

  return (
    <div
      ref={frame}
      className="diagram"
      role="listbox"
      aria-label="Steps of the sequence diagram"
      aria-activedescendant={prefix + selected.id}
      tabIndex={0}
      onKeyDown={move}
      onScroll={onScroll}
    >
      <div className="diagram-sheet" style={{ minWidth: `${lanes.length * MIN_LANE_REM}rem` }}>
        <Lanes lanes={lanes} />
        {arrows.map((arrow, index) => (
          <ArrowRow
            key={arrow.id}
            id={prefix + arrow.id}
            arrow={arrow}
            number={index + 1}
            lanes={lanes}
            selected={arrow === selected}
            select={select}
          />
        ))}
      </div>
    </div>
  );
}

function Lanes({ lanes }: Pick<Sequence, 'lanes'>): ReactNode {
  return (
    <>
      <div className="lanes" aria-hidden="true">
        {lanes.map((lane) => (
          <div key={lane.key} style={{ color: colourOf(lane) }}>
            <div className="lane" title={lane.name}>
              <strong>{lane.name}</strong> <span>{ROLE_NAMES[lane.role]}</span>
            </div>
          </div>
        ))}
      </div>
      <div className="lifelines">
        {lanes.map((lane) => (
          <div key={lane.key} style={{ color: colourOf(lane) }} />
        ))}
      </div>
    </>
  );
}
