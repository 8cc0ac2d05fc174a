import type { ReactNode } from 'react';
import { Navigate, Route, useSearchParams } from 'react-router-dom';
import { authPaths } from '../config.ts';
import { safeReturnPath } from '../return-path.ts';
import { defaultPages, type AuthPages } from './default-pages.tsx';
import { useSignInAtOnce } from './hooks.ts';
import { useAuth } from './use-auth.ts';

/**
 * The routes for /login, /auth and /sign-in. Pass any of the pages to replace its plain default.
 *
 * @example
 * <Routes>{authRoutes({ waiting: () => <Spinner /> })}</Routes>
 */
export function authRoutes(ownPages: Partial<AuthPages> = {}): ReactNode {
  const pages = { ...defaultPages, ...ownPages };
  return (
    <>
      <Route path={authPaths.login} element={<LoginRoute pages={pages} />} />
      <Route path={authPaths.callback} element={<CallbackRoute pages={pages} />} />
      <Route path={authPaths.signIn} element={<SignInRoute pages={pages} />} />
    </>
  );
}

const redirecting = 'Taking you to your identity provider.';

function LoginRoute({ pages }: { pages: AuthPages }): ReactNode {
  useSignInAtOnce();
  const { progress } = useAuth();
  return progress.status === 'failed' ? pages.failure(progress) : pages.waiting(redirecting);
}

/** This route only shows progress, because `startAuth` took the response before the first render. */
function CallbackRoute({ pages }: { pages: AuthPages }): ReactNode {
  const { progress } = useAuth();
  switch (progress.status) {
    case 'idle':
      return <Navigate replace to={authPaths.afterSignIn} />;
    case 'completed':
      return <Navigate replace to={progress.returnTo} />;
    case 'failed':
      return pages.failure(progress);
    case 'redirecting':
      return pages.waiting(redirecting);
    case 'verifying':
      return pages.waiting("Checking your identity provider's response.");
  }
}

function SignInRoute({ pages }: { pages: AuthPages }): ReactNode {
  const { user } = useAuth();
  const [params] = useSearchParams();
  const returnTo = safeReturnPath(params.get('return_to'));
  return 'session' in user ? <Navigate replace to={returnTo} /> : pages.signIn(returnTo);
}
