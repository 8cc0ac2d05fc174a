import { Fragment, type ReactNode } from 'react';
import { useSelector } from 'react-redux';
import { useAuthDispatch } from '../../auth/react/hooks.ts';
import { selectClaims, selectUser } from '../../auth/state/selectors.ts';
import { signOut } from '../../auth/state/sign-out.ts';
import { BackToLab } from '../../ui/back-to-lab.tsx';
import { PageTitle } from '../../ui/page-title.tsx';
import { profileFields } from './profile-fields.ts';
import { RenewalFailure } from './renewal-failure.tsx';
import { SessionCard } from './session-card.tsx';

export function ProfilePage(): ReactNode {
  const dispatch = useAuthDispatch();
  const user = useSelector(selectUser);
  const claims = useSelector(selectClaims);
  if (user.status !== 'signed-in') return null;
  const { session, renewal } = user;

  return (
    <div className="stack">
      <PageTitle>Profile</PageTitle>
      <div className="actions page-heading">
        <h1>Profile</h1>
        <div className="actions">
          <BackToLab />
          <button className="button secondary" onClick={() => void dispatch(signOut())}>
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
