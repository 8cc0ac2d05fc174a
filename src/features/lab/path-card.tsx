import type { ReactElement } from 'react';
import type { LaunchPath } from './launch-paths.ts';

/** Its links are plain anchors: a launch is a real navigation, which the router must not catch. */
export function PathCard({ path }: { path: LaunchPath }): ReactElement {
  const headingId = `path-${path.id}`;
  return (
    <article className="card path-card" aria-labelledby={headingId}>
      <h2 id={headingId}>{path.title}</h2>
      <p>{path.what}</p>
      <dl>
        <dt>When to use it</dt>
        <dd>{path.when}</dd>
        <dt>
          Sign in as <code>{path.username}</code>
        </dt>
        <dd>{path.steps}</dd>
        <dt>The link</dt>
        <dd>
          <code className="muted">{readable(path.links.portal)}</code>
          {path.tiles && (
            <>
              , or a tile on <a href={path.tiles.url}>{path.tiles.owner}’s portal</a>
            </>
          )}
        </dd>
      </dl>
      <div className="actions">
        <a className="button" href={path.links.portal}>
          Open Portal
        </a>
        <a className="button secondary" href={path.links.expenses}>
          Open Expenses
        </a>
      </div>
    </article>
  );
}

/** Shorter, and still good to paste: a query may hold ":" and "/" as they are (RFC 3986 §3.4). */
function readable(url: string): string {
  return url.replace(window.location.origin, '').replace(/%3A|%2F/g, decodeURIComponent);
}
