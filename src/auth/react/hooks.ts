import { useEffect, useRef } from 'react';
import { useDispatch } from 'react-redux';
import { useSearchParams } from 'react-router-dom';
import type { AuthDispatch } from '../state/auth-thunk.ts';
import { signIn } from '../state/sign-in.ts';

export const useAuthDispatch = useDispatch.withTypes<AuthDispatch>();

/** Starts one sign-in as soon as the page renders, with the URL's `flow`, `login_hint` and `return_to`. */
export function useSignInAtOnce(): void {
  const dispatch = useAuthDispatch();
  const [params] = useSearchParams();
  // StrictMode runs an effect twice. The ref survives that, so only one sign-in starts.
  const started = useRef(false);

  useEffect(() => {
    if (started.current) return;
    started.current = true;
    void dispatch(
      signIn({
        flow: params.get('flow'),
        loginHint: params.get('login_hint'),
        returnTo: params.get('return_to'),
        replace: true,
      }),
    );
  }, [dispatch, params]);
}
