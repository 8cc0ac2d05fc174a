import type { ReactNode } from 'react';
import { FailureCard } from '../../ui/failure-card.tsx';
import type { LabSelection } from './lab-record.ts';
import type { Obstacle } from './obstacles.ts';

interface Props {
  obstacle: Obstacle;
  change: (selection: Partial<LabSelection>) => void;
}

export function ObstacleCard({ obstacle, change }: Props): ReactNode {
  return (
    <FailureCard heading="h2" title={obstacle.title} message={obstacle.cause}>
      <button
        type="button"
        className="button"
        onClick={({ currentTarget }) => {
          // The change removes this button, so the keyboard focus moves to its section first.
          currentTarget.closest('section')?.focus({ preventScroll: true });
          change(obstacle.offer.change);
        }}
      >
        {obstacle.offer.label}
      </button>
    </FailureCard>
  );
}
