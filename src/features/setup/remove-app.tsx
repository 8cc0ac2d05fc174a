import { type ReactNode, useState } from 'react';
import { callControl } from '../../control/call-control.ts';
import { ChangeFailure } from '../../control/change-failure.tsx';
import { useChange } from '../../control/use-change.ts';
import { type AppChoice, appPath } from './app-urls.ts';

export function RemoveApp({ choice, onRemoved }: { choice: AppChoice; onRemoved: () => void }): ReactNode {
  const [asking, setAsking] = useState(false);
  const change = useChange();
  return (
    <div className="stack">
      <div className="actions">
        <button type="button" className="button secondary" onClick={() => setAsking(!asking)}>
          {asking ? 'Keep this app' : 'Remove this app'}
        </button>
        {asking && (
          <button
            type="button"
            className="button setup-danger"
            aria-disabled={change.busy}
            onClick={() => change.run(() => callControl(appPath(choice), 'DELETE'), onRemoved)}
          >
            Remove {choice.app.name} and end its tokens
          </button>
        )}
      </div>
      {asking && <ChangeFailure change={change} />}
    </div>
  );
}
