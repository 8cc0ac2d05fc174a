import { createSelector } from '@reduxjs/toolkit';
import { isExpired, type Attempt, type Attempts } from '../attempt.ts';
import type { JsonObject } from '../json.ts';
import type { Session } from '../session.ts';
import type { AuthState, SignInState, UserState } from './auth-slice.ts';

export interface StateWithAuth {
  auth: AuthState;
}

export const selectSignIn = ({ auth }: StateWithAuth): SignInState => auth.signIn;
export const selectUser = ({ auth }: StateWithAuth): UserState => auth.user;
export const selectAttempts = ({ auth }: StateWithAuth): Attempts => auth.attempts;
export const selectRecentActions = ({ auth }: StateWithAuth): string[] => auth.recentActions;

/** Finds the pending attempt that a response with this `state` parameter answers. */
export function selectAttempt(
  root: StateWithAuth,
  state: string | undefined,
  now: number,
): Attempt | undefined {
  return selectAttempts(root).pending.find((attempt) => attempt.state === state && !isExpired(attempt, now));
}

export const selectSession = ({ auth: { user } }: StateWithAuth): Session | undefined =>
  'session' in user ? user.session : undefined;

/** Userinfo merged with the ID token's claims. If both have a claim, the signed ID token wins. */
export const selectClaims = createSelector(selectSession, (session): JsonObject => ({
  ...session?.userinfo,
  ...session?.claims,
}));
