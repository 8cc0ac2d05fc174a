import { useState, type ReactNode } from 'react';
import type { Flow } from '../../auth/config.ts';
import { useAuth } from '../../auth/index.ts';
import { PageTitle } from '../../ui/page-title.tsx';
import { SignInProblem } from './sign-in-problem.tsx';

export function SignInPage({ defaultFlow, returnTo }: { defaultFlow: Flow; returnTo: string }): ReactNode {
  const { progress, signIn } = useAuth();
  const [remember, setRemember] = useState(false);
  const [tried, setTried] = useState<Flow>();

  const start = (flow: Flow): void => {
    setTried(flow);
    void signIn({ flow, returnTo, remember });
  };
  const otherFlow = defaultFlow === 'pkce' ? 'implicit' : 'pkce';

  return (
    <div className="narrow stack">
      <PageTitle>Sign in</PageTitle>
      <section className="card stack">
        <h1>Sign in to continue</h1>
        <p>Your identity provider will ask who you are, then send you back to the page you wanted.</p>
        <label className="checkbox">
          <input type="checkbox" checked={remember} onChange={({ target }) => setRemember(target.checked)} />
          Keep me signed in
        </label>
        <div className="actions">
          <button className="button" onClick={() => start(defaultFlow)}>
            Sign in
          </button>
          <span role="status" className="muted">
            {progress.status === 'redirecting' && 'Taking you there…'}
          </span>
        </div>
        <p className="muted small">
          This uses {flowNames[defaultFlow]}.{' '}
          <button className="link" onClick={() => start(otherFlow)}>
            Use {flowNames[otherFlow]} instead
          </button>
        </p>
      </section>
      <SignInProblem tried={tried !== undefined} onRetry={() => start(tried ?? defaultFlow)} />
    </div>
  );
}

const flowNames: Record<Flow, string> = {
  pkce: 'the code flow with PKCE',
  implicit: 'the legacy implicit flow',
};
