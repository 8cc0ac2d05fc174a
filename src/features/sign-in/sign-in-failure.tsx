import type { ReactNode } from 'react';
import { Link } from 'react-router-dom';
import type { FailureCode } from '../../auth/auth-error.ts';
import { useAuth } from '../../auth/index.ts';
import type { FailedSignIn } from '../../auth/state/auth-slice.ts';
import { BackToLab } from '../../ui/back-to-lab.tsx';
import { FailureCard } from '../../ui/failure-card.tsx';
import { PageTitle } from '../../ui/page-title.tsx';

const titles: Record<FailureCode, string> = {
  'bad-config': 'Sign-in is not set up correctly',
  'insecure-context': 'This page is not secure',
  'storage-unavailable': 'Storage is blocked or full',
  'provider-unavailable': 'The provider is unreachable',
  'provider-refused': 'The provider refused the sign-in',
  'bad-response': "The provider's response was refused",
  'no-response': 'The sign-in did not finish',
  'unknown-state': 'This response was not asked for',
  'invalid-token': 'The ID token was refused',
  clock: "This device's clock may be wrong",
  'session-ended': 'You are signed out',
  unexpected: 'The sign-in failed',
};

export function SignInFailure({ failure, request }: FailedSignIn): ReactNode {
  const { signIn } = useAuth();
  const retry = (prompt?: 'login'): void => {
    const loginHint = prompt ? undefined : request.loginHint;
    void signIn({ ...request, loginHint, prompt, replace: true });
  };

  return (
    <div className="narrow">
      <PageTitle>Sign-in failed</PageTitle>
      <FailureCard title={titles[failure.code]} message={failure.message}>
        <button className="button" onClick={() => retry()}>
          Try again
        </button>
        {failure.code === 'provider-refused' && (
          <button className="button secondary" onClick={() => retry('login')}>
            Use another account
          </button>
        )}
        <BackToLab otherwise={<Link to="/">Home</Link>} />
      </FailureCard>
    </div>
  );
}
