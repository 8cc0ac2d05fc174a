import type { ReactNode } from 'react';
import type { Account } from './messages.ts';

export function AppLinks({ account: { user, apps } }: { account: Account }): ReactNode {
  return (
    <div className="stack">
      <p>
        The tenant has a session for <strong>{user.email}</strong>.{' '}
        {apps.length > 0
          ? 'These apps now open, in a new tab, with no further sign-in.'
          : 'This user has no apps.'}
      </p>
      <ul className="login-apps" aria-label="Your apps">
        {apps.map(({ name, url }) => (
          <li key={url}>
            <a href={url} target="_blank" rel="noreferrer">
              {name}
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}
