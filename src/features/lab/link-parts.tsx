import type { ReactNode } from 'react';
import type { LaunchLink } from '../../../mock-idp/control/types.ts';
import { CopyButton } from '../../ui/copy-button.tsx';

export function LinkParts({ link }: { link: LaunchLink }): ReactNode {
  return (
    <>
      <div className="actions page-heading">
        <h2>The link</h2>
        <CopyButton text={link.url} name="the link" />
      </div>
      <dl className="lab-link">
        {link.parts.map(({ text, meaning }) => (
          <div key={text}>
            <dt>
              <code>{readable(text)}</code>
            </dt>
            <dd className="muted small">{meaning}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

/** Decodes ":", "/" and "@". The link stays valid, because a query may hold them unescaped (RFC 3986 §3.4). */
function readable(text: string): string {
  return text.replace(/%3A|%2F|%40/g, decodeURIComponent);
}
