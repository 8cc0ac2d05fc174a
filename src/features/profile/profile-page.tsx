import { Fragment, type ReactNode } from 'react';
import { useAuth } from '../../auth/index.ts';
import { BackToLab } from '../../ui/back-to-lab.tsx';
import { PageTitle } from '../../ui/page-title.tsx';
import { HowYouSignedIn } from './how-you-signed-in.tsx';
import { profileFields } from './profile-fields.ts';
import { RenewalFailure } from './renewal-failure.tsx';
import { SessionCard } from './session-card.tsx';

export function ProfilePage(): ReactNode {
  const { user, claims, signOut } = useAuth();
  if (user.status !== 'signed-in') return null;
  const { session, renewal } = user;

  return (
    <div className="stack">
      <PageTitle>Profile</PageTitle>
      <div className="actions page-heading">
        <h1>Profile</h1>
        <div className="actions">
          <BackToLab />
          <button className="button secondary" onClick={() => void signOut()}>
            Sign out
          </button>
        </div>
      </div>
      {renewal.status === 'failed' && <RenewalFailure failure={renewal.failure} session={session} />}
      <div className="grid">
        <section className="card">
          <h2>Account</h2>
          <dl className="facts">
            {profileFields(claims).map(({ label, value }) => (
              <Fragment key={label}>
                <dt>{label}</dt>
                <dd>{value ?? <span className="muted">Not provided</span>}</dd>
              </Fragment>
            ))}
          </dl>
        </section>
        <SessionCard {...user} />
      </div>
      <HowYouSignedIn history={session.history} />
      <section className="card">
        <h2>Decoded claims</h2>
        <p className="muted">
          From the verified ID token{session.userinfo && ' and the userinfo endpoint'}.
          {session.userinfoProblem && ` The last userinfo response was not used. ${session.userinfoProblem}`}
        </p>
        <pre>{JSON.stringify(claims, null, 2)}</pre>
      </section>
    </div>
  );
}
