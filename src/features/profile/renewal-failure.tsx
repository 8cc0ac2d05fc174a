import type { ReactNode } from 'react';
import type { Failure } from '../../auth/auth-error.ts';
import { useAuthDispatch } from '../../auth/react/hooks.ts';
import type { Session } from '../../auth/session.ts';
import { renewSession } from '../../auth/state/renewal.ts';
import { signIn } from '../../auth/state/sign-in.ts';
import { FailureCard } from '../../ui/failure-card.tsx';

export function RenewalFailure({ failure, session }: { failure: Failure; session: Session }): ReactNode {
  const dispatch = useAuthDispatch();
  const retry = (): void => void dispatch(session.refreshToken ? renewSession() : signIn());

  return (
    <FailureCard
      heading="h2"
      title="The renewal failed, but you are still signed in"
      message={failure.message}
    >
      <button className="button secondary" onClick={retry}>
        Try again
      </button>
    </FailureCard>
  );
}
