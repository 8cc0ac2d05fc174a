import { type ReactNode, useEffect, useRef } from 'react';
import type { Launch, Result } from './lab-record.ts';
import { PATHS } from './launch-paths.ts';

interface Props {
  launch: Launch;
  result: Result;
  /** On the first return from a launch, its outcome takes the focus. */
  justBack: boolean;
}

export function Outcome({ launch, result, justBack }: Props): ReactNode {
  const outcome = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!justBack) return;
    outcome.current?.focus({ preventScroll: true });
    outcome.current?.scrollIntoView();
  }, [justBack, result]);

  return (
    <section
      ref={outcome}
      tabIndex={-1}
      aria-label="Outcome"
      className={`card lab-outcome${result.failed ? ' failure' : ''}`}
    >
      <h2>Last launch: {PATHS[launch.path].title}</h2>
      <p>
        {result.outcome}
        {'notCounted' in result.row && <span className="muted"> It does not count in the table.</span>}
      </p>
    </section>
  );
}
