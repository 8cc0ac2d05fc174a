import { type ReactNode, useState } from 'react';
import type { LabWorld, LaunchPath } from '../../../mock-idp/control/types.ts';
import { ChoiceMenus } from './choice-menus.tsx';
import { chooseHub, resolveChoice } from './choice.ts';
import { Comparison } from './comparison.tsx';
import { type Launch, NEW_RECORD, type LabSelection } from './lab-record.ts';
import { LastRun } from './last-run.tsx';
import { Launcher } from './launcher.tsx';
import { PathCards } from './path-cards.tsx';
import { Switches } from './switches/switches.tsx';
import { useLabRecord } from './use-lab-record.ts';

export function LaunchPanel({ world, reload }: { world: LabWorld; reload: () => void }): ReactNode {
  const { record, kept, update } = useLabRecord();
  const [leaving, setLeaving] = useState(false);
  const { wish: selection, run, rows } = record;
  const hub = chooseHub(world.hubs, selection);
  const choice = hub && resolveChoice(hub, selection);
  const change = (changes: Partial<LabSelection>): void =>
    update((old) => ({ ...old, wish: { ...old.wish, ...changes } }));

  function leave(launch: Launch): void {
    setLeaving(true);
    update((old) => ({ ...old, run: { launch } }));
  }

  function goToPath(path: LaunchPath): void {
    change({ path });
    document.getElementById(`path-${path}`)?.focus({ preventScroll: true });
    document.querySelector('.lab-paths')?.scrollIntoView();
  }

  if (!choice) {
    return (
      <p className="card">
        The config has no app to launch. Add one under a tenant’s <code>apps</code>, then reload this page.
      </p>
    );
  }
  const comparison = <Comparison rows={rows} choose={goToPath} />;
  return (
    <>
      <Intro hub={choice.hub.name} />
      <PathCards path={selection.path} choose={(path) => change({ path })} />
      <section className="card stack" aria-label="Launch" tabIndex={-1}>
        <ChoiceMenus hubs={world.hubs} choice={choice} change={change} />
        <Launcher choice={choice} selection={selection} change={change} onLeave={leave} />
      </section>
      {!kept && (
        <p role="status" className="card">
          This browser does not let the lab store anything, so it cannot show a launch when you come back. The
          Trace page still can.
        </p>
      )}
      <Switches
        hub={choice.hub}
        app={choice.app}
        onChange={reload}
        onReset={() => update(() => NEW_RECORD)}
      />
      {run && !leaving ? (
        <LastRun {...run} epoch={world.trace.epoch} update={update}>
          {comparison}
        </LastRun>
      ) : (
        comparison
      )}
    </>
  );
}

function Intro({ hub }: { hub: string }): ReactNode {
  return (
    <p className="intro muted">
      Apps trust {hub}, a mock OneLogin tenant that acts as the <strong>hub</strong>. People sign in at their
      own identity provider, a <strong>spoke</strong>. Launch each path, and compare the steps that it takes.
    </p>
  );
}
