import type { ReactNode } from 'react';
import { useSelector } from 'react-redux';
import { useAuthDispatch } from '../../auth/react/hooks.ts';
import { selectSignIn, selectUser } from '../../auth/state/selectors.ts';
import { signOut } from '../../auth/state/sign-out.ts';
import { FailureCard } from '../../ui/failure-card.tsx';

interface Props {
  /** Whether a sign-in was started from this page. One that failed elsewhere was explained there. */
  tried: boolean;
  onRetry: () => void;
}

/** Why the person is still, or again, on the sign-in page. */
export function SignInProblem({ tried, onRetry }: Props): ReactNode {
  const dispatch = useAuthDispatch();
  const user = useSelector(selectUser);
  const signIn = useSelector(selectSignIn);
  const card = (title: string, message: string, retry: () => void): ReactNode => (
    <FailureCard heading="h2" title={title} message={message}>
      <button className="button secondary" onClick={retry}>
        Try again
      </button>
    </FailureCard>
  );

  if (tried && signIn.status === 'failed')
    return card('The sign-in could not start', signIn.failure.message, onRetry);
  if (user.status === 'sign-out-failed') {
    return card(
      'You are signed out here, but not at the provider',
      user.failure.message,
      () => void dispatch(signOut()),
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
