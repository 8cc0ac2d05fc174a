import type { ReactNode } from 'react';
import type { Failure } from '../../auth/auth-error.ts';
import { useAuth } from '../../auth/index.ts';
import type { Session } from '../../auth/session.ts';
import { FailureCard } from '../../ui/failure-card.tsx';

export function RenewalFailure({ failure, session }: { failure: Failure; session: Session }): ReactNode {
  const { renewSession, signIn } = useAuth();
  const retry = (): void => void (session.refreshToken ? renewSession() : signIn());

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
