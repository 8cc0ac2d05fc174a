import { type ReactNode, useMemo } from 'react';
import type { Trace } from '../../control/read-trace.ts';
import { buildSequence } from '../../diagram/sequence.ts';
import { CopyButton } from '../../ui/copy-button.tsx';
import { download } from '../../ui/download.ts';
import { toMermaid } from './mermaid.ts';

export function Exports({ trace: { steps, tenants } }: { trace: Trace }): ReactNode {
  const formats = useMemo(
    () => [
      { name: 'Mermaid', file: 'launchpath-trace.mmd', text: toMermaid(buildSequence(steps, tenants)) },
      { name: 'JSON', file: 'launchpath-trace.json', text: JSON.stringify(steps, null, 2) },
    ],
    [steps, tenants],
  );
  return formats.map(({ name, file, text }) => (
    <div key={name} className="trace-export">
      <span className="muted small">{name}</span>
      <CopyButton text={text} name={name} />
      <button type="button" className="button secondary compact" onClick={() => download(file, text)}>
        Download <span className="visually-hidden">{name}</span>
      </button>
    </div>
  ));
}
