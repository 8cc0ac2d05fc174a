import { useState, type ReactNode } from 'react';
import type { FailedSignIn } from '../state/auth-slice.ts';
import { useAuth } from './use-auth.ts';

/** What the sign-in routes draw. Each function returns an element, and must not call hooks itself. */
export interface AuthPages {
  /** Shown on /login and /auth while the sign-in is under way. */
  waiting: (message: string) => ReactNode;
  /** Shown on /login and /auth when the sign-in has failed. */
  failure: (signIn: FailedSignIn) => ReactNode;
  /** Shown on /sign-in. `returnTo` is the page that the user asked for. */
  signIn: (returnTo: string) => ReactNode;
}

export const defaultPages: AuthPages = {
  waiting: (message) => <p role="status">{message}</p>,
  failure: (signIn) => <FailurePage {...signIn} />,
  signIn: (returnTo) => <SignInPage returnTo={returnTo} />,
};

function FailurePage({ failure, request }: FailedSignIn): ReactNode {
  const { signIn } = useAuth();
  return (
    <section>
      <h1>The sign-in failed</h1>
      <p role="alert">{failure.message}</p>
      <button onClick={() => void signIn({ ...request, replace: true })}>Try again</button>
    </section>
  );
}

function SignInPage({ returnTo }: { returnTo: string }): ReactNode {
  const { user, progress, signIn, signOut } = useAuth();
  const [remember, setRemember] = useState(false);
  return (
    <section>
      <h1>Sign in to continue</h1>
      {user.status === 'signed-out' && user.reason && <p role="status">{user.reason.message}</p>}
      {user.status === 'sign-out-failed' && (
        <p role="alert">
          You are signed out here, but not at the provider. {user.failure.message}{' '}
          <button onClick={() => void signOut()}>Try again</button>
        </p>
      )}
      {progress.status === 'failed' && <p role="alert">{progress.failure.message}</p>}
      <p>
        <label>
          <input type="checkbox" checked={remember} onChange={({ target }) => setRemember(target.checked)} />{' '}
          Keep me signed in
        </label>
      </p>
      <button onClick={() => void signIn({ returnTo, remember })}>Sign in</button>
    </section>
  );
}
