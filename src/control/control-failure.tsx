import type { ReactNode } from 'react';
import type { ControlError } from '../../mock-idp/control/types.ts';
import { FailureCard } from '../ui/failure-card.tsx';

export function ControlFailure({ failure, retry }: { failure: ControlError; retry: () => void }): ReactNode {
  return (
    <FailureCard heading="h2" title={failure.error} message={`${failure.cause} ${failure.fix ?? ''}`}>
      <button type="button" className="button secondary" onClick={retry}>
        Try again
      </button>
    </FailureCard>
  );
}
