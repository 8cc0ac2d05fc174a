import type { ReactNode } from 'react';
import type { Authenticated } from './messages.ts';

interface Props {
  login: Authenticated;
  busy?: boolean;
  onFormPost(): void;
  onCors(): void;
}

export function SessionForm({ login, busy, onFormPost, onCors }: Props): ReactNode {
  return (
    <form className="stack" method="post" action={login.session_url} onSubmit={onFormPost}>
      <p>
        The API has authenticated <strong>{login.user.email}</strong>. Delegated authentication would stop
        here.
      </p>
      <p className="muted">
        For a session, the browser has to post the token to the tenant before <code>{login.expires_at}</code>.
      </p>
      <input type="hidden" name="session_token" value={login.session_token} />
      <div className="actions">
        <button className="button">Post by form</button>
        <button type="button" className="button secondary" aria-disabled={busy} onClick={onCors}>
          Post by CORS
        </button>
      </div>
    </form>
  );
}
