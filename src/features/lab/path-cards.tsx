import type { ReactNode } from 'react';
import type { LaunchPath } from '../../../mock-idp/control/types.ts';
import { PATH_IDS, PATHS } from './launch-paths.ts';

interface Props {
  path: LaunchPath;
  choose: (path: LaunchPath) => void;
}

export function PathCards({ path, choose }: Props): ReactNode {
  return (
    <div role="radiogroup" aria-label="Path" className="lab-paths">
      {PATH_IDS.map((id) => (
        <label key={id} className="card lab-path">
          <input
            type="radio"
            name="path"
            id={`path-${id}`}
            checked={id === path}
            onChange={() => choose(id)}
            aria-labelledby={`path-${id}-title`}
            aria-describedby={`path-${id}-what path-${id}-when`}
          />
          <strong id={`path-${id}-title`}>{PATHS[id].title}</strong>
          <span id={`path-${id}-what`}>{PATHS[id].what}</span>
          <span id={`path-${id}-when`} className="muted">
            {PATHS[id].when}
          </span>
        </label>
      ))}
    </div>
  );
}
