import { useEffect, useReducer, type ReactNode } from 'react';
import { useSearchParams } from 'react-router-dom';
import { PageTitle } from '../../ui/page-title.tsx';
import { useFocusOnChange } from '../../ui/use-focus-on-change.ts';
import { CallList } from './call-list.tsx';
import './custom-login.css';
import { forgetFormPost, resumeLogin } from './form-post-record.ts';
import { advance, type Stage } from './login-progress.ts';
import { StageView } from './stage-view.tsx';
import { StepList } from './step-list.tsx';

const HEADINGS: Record<Stage['name'], string> = {
  credentials: 'Log in',
  factor: 'Verify a second factor',
  token: 'Start the session',
  'signed-in': 'You are logged in',
};

export function CustomLoginPage(): ReactNode {
  const [query, setQuery] = useSearchParams();
  const [progress, dispatch] = useReducer(advance, query.has('returned'), resumeLogin);
  const { stage, calls, failure, busy } = progress;
  // A new stage removes the button that was pressed, so the keyboard focus moves to the heading.
  const heading = useFocusOnChange<HTMLHeadingElement>(stage.name);

  useEffect(forgetFormPost, []);

  function restart(): void {
    if (busy) return;
    setQuery({}, { replace: true });
    dispatch({ type: 'restarted' });
  }

  return (
    <div className="stack">
      <PageTitle>Custom login</PageTitle>
      <h1>A login page of your own</h1>
      <p className="muted">
        This page logs a user in by OneLogin’s API. Its app server holds the API secret and makes the calls.
      </p>
      <StepList stage={stage} />
      <div className="grid login-columns">
        <section className="card stack">
          <div className="actions page-heading">
            <h2 ref={heading} tabIndex={-1}>
              {HEADINGS[stage.name]}
            </h2>
            {calls.length > 0 && (
              <button type="button" className="link small" onClick={restart}>
                Start over
              </button>
            )}
          </div>
          {failure && (
            <div role="alert" className="card failure">
              <h3>{failure.title}</h3>
              <p>{failure.message}</p>
            </div>
          )}
          <StageView progress={progress} dispatch={dispatch} />
        </section>
        <CallList calls={calls} />
      </div>
    </div>
  );
}
