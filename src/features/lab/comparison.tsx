import type { ReactNode } from 'react';
import type { LaunchPath } from '../../../mock-idp/control/types.ts';
import type { Figures, LabRecord, Row } from './lab-record.ts';
import { PATH_IDS, PATHS } from './launch-paths.ts';
import { TableHead } from './table-head.tsx';

const COLUMNS: [keyof Figures, string][] = [
  ['loginUis', 'Login UIs'],
  ['discoveries', 'Discoveries'],
  ['samlRequests', 'SAML requests'],
  ['samlResponses', 'SAML responses'],
];

interface Props {
  rows: LabRecord['rows'];
  choose: (path: LaunchPath) => void;
}

export function Comparison({ rows, choose }: Props): ReactNode {
  const setups = new Set(Object.values(rows).flatMap((row) => ('figures' in row ? [row.ranWith] : [])));
  return (
    <section className="card" aria-labelledby="comparison">
      <h2 id="comparison">How the paths compare</h2>
      <table className="lab-table lab-comparison" aria-labelledby="comparison">
        <TableHead names={['Path', ...COLUMNS.map(([, name]) => name)]} />
        <tbody>
          {PATH_IDS.map((path) => (
            <PathRow key={path} path={path} row={rows[path]} choose={choose} />
          ))}
        </tbody>
      </table>
      <p className="muted small">
        The figures are counted from the trace, and fewer is better. A login UI is an app, hub or spoke that
        shows a sign-in page. A discovery is a choice of identity provider that the user has to make.
        {setups.size > 1 && (
          <strong> These rows differ in user, provider or app, so compare them with care.</strong>
        )}
      </p>
    </section>
  );
}

function PathRow({ path, row, choose }: { path: LaunchPath; row?: Row } & Pick<Props, 'choose'>): ReactNode {
  const { title } = PATHS[path];
  if (row && 'figures' in row) {
    return (
      <tr>
        <th scope="row">
          {title}{' '}
          <span className="muted small">
            {row.ranWith}. {row.remarks.join(' ')}
          </span>
        </th>
        {COLUMNS.map(([key]) => (
          <td key={key} className="lab-figure">
            {row.figures[key]}
          </td>
        ))}
      </tr>
    );
  }
  return (
    <tr>
      <th scope="row">{title}</th>
      <td colSpan={COLUMNS.length} className="muted small">
        {row ? `Not counted: ${row.notCounted}.` : 'Not run yet.'}{' '}
        <button type="button" className="link" onClick={() => choose(path)}>
          Try it<span className="visually-hidden">: {title}</span>
        </button>
      </td>
    </tr>
  );
}
