import type { ReactNode } from 'react';
import { FailureCard } from '../../ui/failure-card.tsx';
import type { Wish } from './lab-record.ts';
import type { Obstacle } from './obstacles.ts';

interface Props {
  obstacle: Obstacle;
  change: (wish: Partial<Wish>) => void;
}

export function ObstacleCard({ obstacle, change }: Props): ReactNode {
  return (
    <FailureCard heading="h2" title={obstacle.title} message={obstacle.cause}>
      <button
        type="button"
        className="button"
        onClick={({ currentTarget }) => {
          // The button is about to go, and the keyboard's place would go with it.
          currentTarget.closest('section')?.focus({ preventScroll: true });
          change(obstacle.offer.change);
        }}
      >
        {obstacle.offer.label}
      </button>
    </FailureCard>
  );
}
