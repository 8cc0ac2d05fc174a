import type { ReactNode } from 'react';
import { useSelector } from 'react-redux';
import { useSignInAtOnce } from '../../auth/react/hooks.ts';
import { selectSignIn } from '../../auth/state/selectors.ts';
import { Waiting } from '../../ui/waiting.tsx';
import { SignInFailure } from './sign-in-failure.tsx';

export function LoginPage(): ReactNode {
  useSignInAtOnce();
  const signIn = useSelector(selectSignIn);

  if (signIn.status === 'failed') return <SignInFailure {...signIn} />;
  return <Waiting title="Signing in">Taking you to your identity provider.</Waiting>;
}
