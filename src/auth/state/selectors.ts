import { createSelector } from '@reduxjs/toolkit';
import type { JsonObject } from '../json.ts';
import type { Session } from '../session.ts';
import type { AuthState, SignInState, UserState } from './auth-slice.ts';

export interface StateWithAuth {
  auth: AuthState;
}

export const selectSignIn = ({ auth }: StateWithAuth): SignInState => auth.signIn;
export const selectUser = ({ auth }: StateWithAuth): UserState => auth.user;

export const selectSession = ({ auth: { user } }: StateWithAuth): Session | undefined =>
  'session' in user ? user.session : undefined;

/** Userinfo merged with the ID token's claims. Where both speak, the signed one wins. */
export const selectClaims = createSelector(selectSession, (session): JsonObject => ({
  ...session?.userinfo,
  ...session?.claims,
}));
