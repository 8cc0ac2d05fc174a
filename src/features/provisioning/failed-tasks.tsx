import type { ReactNode } from 'react';
import type { ProvisioningTask } from '../../../mock-idp/control/types.ts';

interface Props {
  tasks: ProvisioningTask[];
  retry: (task: ProvisioningTask) => void;
}

/** The list is cut short, because a sync against a server that is down fails once for every user. */
const MAX_SHOWN = 50;

export function FailedTasks({ tasks, retry }: Props): ReactNode {
  if (tasks.length === 0) return null;
  return (
    <div className="provisioning-part provisioning-failed">
      <div role="alert">
        <h3>{tasks.length === 1 ? 'One task failed' : `${tasks.length} tasks failed`}</h3>
      </div>
      <ul className="provisioning-list" aria-label="Failed tasks">
        {tasks.slice(0, MAX_SHOWN).map((task) => (
          <li key={task.id}>
            <span>
              Could not {task.action} {task.user} <span className="muted small">{task.detail}</span>
            </span>
            <button
              type="button"
              className="button secondary compact"
              aria-label={`Retry: ${task.action} ${task.user}`}
              onClick={() => retry(task)}
            >
              Retry
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
