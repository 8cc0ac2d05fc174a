import type { ReactNode } from 'react';
import type { Change } from './use-change.ts';

export function ChangeFailure({ change: { failure } }: { change: Change }): ReactNode {
  if (!failure) return null;
  return (
    <p role="alert" className="change-failure">
      <strong>{failure.error}.</strong> {failure.cause} {failure.fix}
    </p>
  );
}
