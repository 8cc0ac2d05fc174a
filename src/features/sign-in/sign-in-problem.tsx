import type { ReactNode } from 'react';
import { useAuth } from '../../auth/index.ts';
import { FailureCard } from '../../ui/failure-card.tsx';

interface Props {
  /** Whether a sign-in was started from this page. A failure on another page was shown there. */
  tried: boolean;
  onRetry: () => void;
}

/** Explains why the sign-in could not start, or why the user was signed out. */
export function SignInProblem({ tried, onRetry }: Props): ReactNode {
  const { user, progress, signOut } = useAuth();
  const card = (title: string, message: string, retry: () => void): ReactNode => (
    <FailureCard heading="h2" title={title} message={message}>
      <button className="button secondary" onClick={retry}>
        Try again
      </button>
    </FailureCard>
  );

  if (tried && progress.status === 'failed')
    return card('The sign-in could not start', progress.failure.message, onRetry);
  if (user.status === 'sign-out-failed') {
    return card(
      'You are signed out here, but not at the provider',
      user.failure.message,
      () => void signOut(),
    );
  }
  if (user.status !== 'signed-out' || !user.reason) return null;
  if (user.reason.code === 'session-ended')
    return (
      <p role="status" className="card">
        {user.reason.message}
      </p>
    );
  return card('You have been signed out', user.reason.message, onRetry);
}
