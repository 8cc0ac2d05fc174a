import { type ReactNode, useMemo, useState } from 'react';
import type { TenantInfo, TraceStep } from '../../mock-idp/control/types.ts';
import { Diagram } from './diagram.tsx';
import { Legend } from './legend.tsx';
import { type Arrow, buildSequence, firstChoice } from './sequence.ts';
import { StepDetails } from './step-details.tsx';
import { describe } from './wording.ts';
import './diagram.css';
import './step-details.css';

interface Props {
  steps: TraceStep[];
  tenants: TenantInfo[];
  /** A screen reader lists regions by name, so each diagram of a page needs its own. */
  detailsLabel?: string;
  /** Picks the arrow that is selected until the reader selects one. */
  suggest?: (arrows: Arrow[]) => Arrow | undefined;
}

const FORMS = ['Diagram', 'Text'];

/** A trace as a sequence diagram, beside the details of the selected step. Its headings start at h3. */
export function TraceView({
  steps,
  tenants,
  detailsLabel = 'Selected step',
  suggest = firstChoice,
}: Props): ReactNode {
  const { lanes, arrows } = useMemo(() => buildSequence(steps, tenants), [steps, tenants]);
  const [chosenId, select] = useState<string>();
  const [form, setForm] = useState('Diagram');
  const selected = arrows.find(({ id }) => id === chosenId) ?? suggest(arrows);
  if (!selected) return <p className="muted">The trace is empty.</p>;

  return (
    <div className="trace-view">
      <div className="trace-bar">
        {form === 'Diagram' && <Legend />}
        <div className="trace-forms" role="group" aria-label="Show as">
          {FORMS.map((name) => (
            <button key={name} type="button" aria-pressed={form === name} onClick={() => setForm(name)}>
              {name}
            </button>
          ))}
        </div>
      </div>
      {form === 'Text' ? (
        <ol className="trace-text" aria-label="Steps">
          {arrows.map((arrow) => (
            <li key={arrow.id} className={arrow.failure && 'failed'}>
              {describe(arrow)}
            </li>
          ))}
        </ol>
      ) : (
        <div className="trace-panes">
          <Diagram lanes={lanes} arrows={arrows} selected={selected} select={select} />
          {/* Focusing the details pins the selection, so that a new step does not replace them. */}
          <div className="trace-side" onFocus={() => select(selected.id)}>
            <StepDetails
              key={selected.id}
              label={detailsLabel}
              arrow={selected}
              number={arrows.indexOf(selected) + 1}
            />
          </div>
        </div>
      )}
    </div>
  );
}
