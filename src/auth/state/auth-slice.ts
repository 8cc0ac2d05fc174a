import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { createAttempt, type Attempt, type SignInRequest } from '../attempt.ts';
import type { Failure } from '../auth-error.ts';
import type { KeptSession } from '../browser/session-store.ts';

export type SignInState =
  | { status: 'idle' }
  | { status: 'redirecting'; attempt: Attempt }
  | { status: 'verifying' }
  | { status: 'completed'; returnTo: string }
  | { status: 'failed'; failure: Failure; request: SignInRequest };

export type RenewalState =
  { status: 'idle' } | { status: 'running' } | { status: 'failed'; failure: Failure; retryAt: number };

export type UserState =
  | { status: 'signed-out'; reason?: Failure }
  // Read from storage, and not shown until it is known to be still good.
  | ({ status: 'resuming' | 'signed-in'; renewal: RenewalState } & KeptSession)
  | { status: 'signing-out' }
  | { status: 'sign-out-failed'; failure: Failure; idToken: string };

/** Two machines, since a sign-in can start, and fail, while someone is signed in. */
export interface AuthState {
  signIn: SignInState;
  user: UserState;
}

const idle = { status: 'idle' } as const;
const initialState: AuthState = { signIn: idle, user: { status: 'signed-out' } };

const slice = createSlice({
  name: 'auth',
  initialState,
  reducers: {
    attemptCreated: {
      prepare: (request: SignInRequest) => ({ payload: createAttempt(request) }),
      reducer(state, { payload: attempt }: PayloadAction<Attempt>) {
        state.signIn = { status: 'redirecting', attempt };
      },
    },
    callbackReceived(state) {
      state.signIn = { status: 'verifying' };
    },
    signInCompleted(state, { payload }: PayloadAction<KeptSession & { returnTo: string }>) {
      const { returnTo, ...kept } = payload;
      state.signIn = { status: 'completed', returnTo };
      state.user = { status: 'signed-in', renewal: idle, ...kept };
    },
    callbackRevisited(state, { payload: returnTo }: PayloadAction<string>) {
      state.signIn = { status: 'completed', returnTo };
    },
    signInFailed(state, { payload }: PayloadAction<{ failure: Failure; request: SignInRequest }>) {
      state.signIn = { status: 'failed', ...payload };
    },
    pageRestored(state) {
      if (state.signIn.status === 'redirecting') state.signIn = idle;
      if (state.user.status === 'signing-out') state.user = { status: 'signed-out' };
    },
    sessionFound(state, { payload }: PayloadAction<KeptSession>) {
      state.user = { status: 'resuming', renewal: idle, ...payload };
    },
    sessionResumed({ user }) {
      if (user.status === 'resuming') user.status = 'signed-in';
    },
    sessionUpdated(state, { payload }: PayloadAction<KeptSession>) {
      const { user } = state;
      if (!('session' in user) || user.session.id !== payload.session.id) return;
      const renewed = payload.session.renewAt !== user.session.renewAt;
      if (renewed && user.renewal.status === 'failed') user.renewal = idle;
      Object.assign(user, payload);
    },
    renewalStarted({ user }) {
      if ('session' in user) user.renewal = { status: 'running' };
    },
    renewalFinished({ user }) {
      if ('session' in user) user.renewal = idle;
    },
    renewalFailed({ user }, { payload }: PayloadAction<{ failure: Failure; retryAt: number }>) {
      if ('session' in user) user.renewal = { status: 'failed', ...payload };
    },
    signOutStarted(state) {
      state.signIn = idle;
      state.user = { status: 'signing-out' };
    },
    signOutFailed(state, { payload }: PayloadAction<{ failure: Failure; idToken: string }>) {
      state.user = { status: 'sign-out-failed', ...payload };
    },
    sessionEnded(state, { payload: reason }: PayloadAction<Failure | undefined>) {
      state.user = { status: 'signed-out', reason };
    },
  },
});

export const authReducer = slice.reducer;
export const authEvents = slice.actions;
