import { type ReactNode, useState } from 'react';
import type { ControlError, LaunchLink } from '../../../mock-idp/control/types.ts';
import { useAuthDispatch } from '../../auth/react/hooks.ts';
import { signOutHere } from '../../auth/state/sign-out.ts';
import { ControlFailure } from '../../control/control-failure.tsx';
import { useControl } from '../../control/use-control.ts';
import { Checkbox } from '../../ui/controls.tsx';
import { type Choice, linkQuery } from './choice.ts';
import { Directions } from './directions.tsx';
import type { Launch, LabSelection } from './lab-record.ts';
import { LinkParts } from './link-parts.tsx';
import { ObstacleCard } from './obstacle-card.tsx';
import { discoveryObstacle, linkObstacle } from './obstacles.ts';
import { prepareLaunch } from './prepare-launch.ts';

interface Props {
  choice: Choice;
  selection: LabSelection;
  change: (selection: Partial<LabSelection>) => void;
  onLeave: (launch: Launch) => void;
}

export function Launcher({ choice, selection, change, onLeave }: Props): ReactNode {
  const dispatch = useAuthDispatch();
  const [link, reloadLink] = useControl<LaunchLink>(linkQuery(choice));
  const [failure, setFailure] = useState<ControlError>();

  async function launch(): Promise<void> {
    setFailure(undefined);
    if (selection.cleanSlate) await dispatch(signOutHere());
    const prepared = await prepareLaunch(choice, selection.cleanSlate);
    if (prepared.status === 'failed') return setFailure(prepared.failure);
    onLeave(prepared.value.launch);
    location.assign(prepared.value.url);
  }

  const obstacle = link.status === 'failed' ? linkObstacle(link.failure) : discoveryObstacle(choice);
  if (obstacle) return <ObstacleCard obstacle={obstacle} change={change} />;
  if (link.status === 'failed') return <ControlFailure failure={link.failure} retry={reloadLink} />;
  return (
    <>
      <div className="lab-launcher">
        <div className="stack">
          {link.status === 'ok' && <LinkParts link={link.value} />}
          {choice.path !== 'direct' && choice.user && (
            <Checkbox checked={selection.hint} onChange={(hint) => change({ hint })}>
              Name the user in the link
            </Checkbox>
          )}
        </div>
        <div className="stack">
          <h2>What to do</h2>
          <Directions choice={choice} />
          <div className="actions">
            <button type="button" className="button" onClick={() => void launch()}>
              Launch {choice.app.name}
            </button>
            <Checkbox checked={selection.cleanSlate} onChange={(cleanSlate) => change({ cleanSlate })}>
              From a clean slate
            </Checkbox>
          </div>
          <p className="muted small">
            {selection.cleanSlate
              ? 'The lab first signs everyone out, and removes the accounts that were made just in time (JIT).'
              : 'Sessions carry over, so sign-in pages may be skipped.'}
          </p>
        </div>
      </div>
      {failure && <ControlFailure failure={failure} retry={() => void launch()} />}
    </>
  );
}
