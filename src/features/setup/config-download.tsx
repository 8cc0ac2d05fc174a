import type { ReactNode } from 'react';
import { callControl } from '../../control/call-control.ts';
import { ChangeFailure } from '../../control/change-failure.tsx';
import { useChange } from '../../control/use-change.ts';
import { download } from '../../ui/download.ts';

const FILE = 'launchpath.json';

export function ConfigDownload(): ReactNode {
  const change = useChange();
  const save = (config: unknown): void => download(FILE, `${JSON.stringify(config, null, 2)}\n`);
  return (
    <section className="card stack" aria-labelledby="download-heading">
      <h2 id="download-heading">Keep your changes</h2>
      <p className="intro">
        A reset or a restart of the mock undoes what you change here. Download the config with your changes,
        and start from it with <code>npx launchpath serve --config {FILE}</code>. The file holds passwords and
        client secrets, but no private key.
      </p>
      <ChangeFailure change={change} />
      <div className="actions">
        <button
          type="button"
          className="button secondary"
          aria-disabled={change.busy}
          onClick={() => change.run(() => callControl('/config'), save)}
        >
          Download config
        </button>
      </div>
    </section>
  );
}
