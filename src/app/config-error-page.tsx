import type { ReactNode } from 'react';
import { FailureCard } from '../ui/failure-card.tsx';
import { PageTitle } from '../ui/page-title.tsx';

export function ConfigErrorPage({ message }: { message: string }): ReactNode {
  return (
    <main className="narrow">
      <PageTitle>Configuration error</PageTitle>
      <FailureCard
        title="The portal is not set up correctly"
        message={`${message} Then restart or rebuild the portal.`}
      >
        <button className="button" onClick={() => location.reload()}>
          Try again
        </button>
      </FailureCard>
    </main>
  );
}
