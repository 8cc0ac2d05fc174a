import type { ReactNode } from 'react';
import type { KeptSession } from '../../auth/browser/session-store.ts';
import { useAuth } from '../../auth/index.ts';
import type { RenewalState } from '../../auth/state/auth-slice.ts';
import { TimeLeft } from './time-left.tsx';

export function SessionCard({
  session,
  keptIn,
  renewal,
}: KeptSession & { renewal: RenewalState }): ReactNode {
  const { renewSession } = useAuth();
  const running = renewal.status === 'running';

  return (
    <section className="card">
      <h2>Session</h2>
      <dl className="facts">
        <dt>Flow</dt>
        <dd>
          {session.flow === 'pkce' ? (
            'Code with PKCE'
          ) : (
            <>
              Implicit <span className="badge">legacy</span>
            </>
          )}
        </dd>
        <dt>Time left</dt>
        <dd>
          <TimeLeft key={session.expiresAt} until={session.expiresAt} />
        </dd>
        <dt>Renewal</dt>
        <dd>{session.refreshToken ? 'Automatic, by refresh token' : 'None: there is no refresh token'}</dd>
        <dt>Kept</dt>
        <dd>{describeStorage({ session, keptIn })}</dd>
      </dl>
      {session.refreshToken && (
        <div className="actions">
          <button
            className="button secondary"
            aria-disabled={running}
            onClick={() => running || void renewSession()}
          >
            Renew now
          </button>
          <span role="status" className="muted">
            {running && 'Renewing…'}
          </span>
        </div>
      )}
    </section>
  );
}

function describeStorage({ session, keptIn }: KeptSession): string {
  if (keptIn === 'browser') return 'In this browser, until you sign out';
  if (keptIn === 'memory') return "Until you reload: the browser's storage refused the record";
  return session.remember
    ? "In this tab only: the browser's local storage refused the record"
    : 'In this tab, until it closes';
}
