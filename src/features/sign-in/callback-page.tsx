import type { ReactNode } from 'react';
import { useSelector } from 'react-redux';
import { Navigate } from 'react-router-dom';
import { authPaths } from '../../auth/config.ts';
import { selectSignIn } from '../../auth/state/selectors.ts';
import { Waiting } from '../../ui/waiting.tsx';
import { SignInFailure } from './sign-in-failure.tsx';

/** Only shows progress: `startAuth` took the response before the first render. */
export function CallbackPage(): ReactNode {
  const signIn = useSelector(selectSignIn);

  switch (signIn.status) {
    case 'idle':
      return <Navigate replace to={authPaths.afterSignIn} />;
    case 'completed':
      return <Navigate replace to={signIn.returnTo} />;
    case 'failed':
      return <SignInFailure {...signIn} />;
    case 'redirecting':
      return <Waiting title="Signing in">Taking you to your identity provider.</Waiting>;
    case 'verifying':
      return <Waiting title="Signing in">Checking your identity provider's response.</Waiting>;
  }
}
