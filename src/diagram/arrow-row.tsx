import { memo, type ReactNode } from 'react';
import type { Party } from '../../mock-idp/control/types.ts';
import { ArrowLine } from './arrow-line.tsx';
import { colourOf } from './lanes.ts';
import type { Arrow } from './sequence.ts';
import { describe, tagOf } from './wording.ts';

interface Props {
  id: string;
  arrow: Arrow;
  number: number;
  lanes: Party[];
  selected: boolean;
  select: (id: string) => void;
}

export const ArrowRow = memo(function ArrowRow({
  id,
  arrow,
  number,
  lanes,
  selected,
  select,
}: Props): ReactNode {
  const middle = (lane: number): number => ((lane + 0.5) / lanes.length) * 100;
  const place = ({ key }: Party): number => middle(lanes.findIndex((lane) => lane.key === key));
  const [from, to] = [place(arrow.from), place(arrow.to)];
  const left = arrow.kind === 'carried' ? middle(0) : Math.min(from, to);
  const tags = new Set(arrow.notes.flatMap((note) => tagOf(note) ?? []));
  return (
    <div
      id={id}
      role="option"
      data-weight={arrow.failure ? 'message' : arrow.weight}
      aria-selected={selected}
      aria-label={`${number}. ${describe(arrow)}`}
      className={arrow.failure ? 'arrow failed' : 'arrow'}
      style={{ color: arrow.failure ? 'var(--danger)' : colourOf(arrow.from) }}
      onClick={() => select(arrow.id)}
    >
      <span className="arrow-number">{number}</span>
      <div
        className="arrow-label"
        style={{
          marginLeft: `${left}%`,
          minWidth: `${Math.max(from, to) - left}%`,
          maxWidth: `${100 - left}%`,
        }}
      >
        <span className="arrow-words">
          {arrow.failure && <span className="tag failed">✕ failed</span>}
          <span className="arrow-name">{arrow.label}</span>
          {arrow.detail && <span className="arrow-detail">{arrow.detail}</span>}
          {[...tags].map((tag) => (
            <span key={tag} className="tag" data-tag={tag}>
              {tag}
            </span>
          ))}
        </span>
      </div>
      <ArrowLine kind={arrow.kind} from={from} to={to} turn={middle(0)} />
    </div>
  );
});
