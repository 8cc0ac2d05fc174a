import { type KeyboardEvent, type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { ArrowRow } from './arrow-row.tsx';
import { colourOf, ROLE_NAMES } from './lanes.ts';
import type { Arrow, Sequence } from './sequence.ts';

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
  const frame = useRef<HTMLDivElement>(null);
  const atEnd = useRef(true);

  // New steps stay in view, unless the reader has scrolled back.
  useLayoutEffect(() => {
    if (atEnd.current) frame.current?.scrollTo({ top: frame.current.scrollHeight });
  }, [arrows]);
  useLayoutEffect(() => {
    if (frame.current) reveal(frame.current);
  }, [selected.id]);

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
      onScroll={({ currentTarget: box }) => {
        atEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < 8;
      }}
    >
      <div className="diagram-sheet" style={{ minWidth: `${lanes.length * MIN_LANE_REM}rem` }}>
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

/** Scrolls the frame alone, since `scrollIntoView` would move the page under its reader. */
function reveal(frame: HTMLElement): void {
  const row = frame.querySelector<HTMLElement>('[aria-selected=true]');
  const lanes = frame.querySelector<HTMLElement>('.lanes');
  if (!row || !lanes) return;
  const least = row.offsetTop + row.offsetHeight - frame.clientHeight;
  frame.scrollTo({ top: Math.min(Math.max(frame.scrollTop, least), row.offsetTop - lanes.offsetHeight) });
}
