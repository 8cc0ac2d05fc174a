import { useMemo } from 'react';
import { useSelector } from 'react-redux';
import type { JsonObject } from '../json.ts';
import type { SignInState, UserState } from '../state/auth-slice.ts';
import { getAccessToken, renewSession } from '../state/renewal.ts';
import { selectClaims, selectSignIn, selectUser } from '../state/selectors.ts';
import { signIn, type SignInOptions } from '../state/sign-in.ts';
import { signOut, signOutHere } from '../state/sign-out.ts';
import { useAuthDispatch } from './hooks.ts';

interface AuthCommands {
  /** Sends the browser to the provider. A failure appears in `progress`. */
  signIn: (options?: SignInOptions) => Promise<void>;
  /** Signs out of the app in every tab, and then at the provider. */
  signOut: () => Promise<void>;
  /** Signs out of the app in every tab, and leaves the provider's session alone. */
  signOutHere: () => Promise<void>;
  /** Renews the session at once. It also renews by itself when it is due. */
  renewSession: () => Promise<void>;
  /** Gives an access token that has not expired, or throws an `AuthError`. */
  getAccessToken: () => Promise<string>;
}

interface Auth extends AuthCommands {
  isSignedIn: boolean;
  /** The ID token's claims, merged with userinfo. The object is empty when there is no session. */
  claims: JsonObject;
  /** The user's `status`, with the session if there is one. */
  user: UserState;
  /** How far the current sign-in has come, or why it failed. */
  progress: SignInState;
}

/**
 * Gives the user and the commands that sign in and out. The commands keep their identity between renders.
 *
 * @example
 * const { claims, signOut } = useAuth();
 */
export function useAuth(): Auth {
  const dispatch = useAuthDispatch();
  const user = useSelector(selectUser);
  const claims = useSelector(selectClaims);
  const progress = useSelector(selectSignIn);
  const commands = useMemo<AuthCommands>(
    () => ({
      signIn: (options) => dispatch(signIn(options)),
      signOut: () => dispatch(signOut()),
      signOutHere: () => dispatch(signOutHere()),
      renewSession: () => dispatch(renewSession()),
      getAccessToken: () => dispatch(getAccessToken()),
    }),
    [dispatch],
  );
  return { isSignedIn: user.status === 'signed-in', claims, user, progress, ...commands };
}
