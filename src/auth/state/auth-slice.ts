import { createSlice, type Action, type PayloadAction } from '@reduxjs/toolkit';
import { createAttempt, type Attempt, type Attempts, type SignInRequest } from '../attempt.ts';
import type { Failure } from '../auth-error.ts';
import type { KeptSession } from '../browser/session-store.ts';
import type { SentValues } from '../sign-in-history.ts';

export interface FailedSignIn {
  failure: Failure;
  /** What the sign-in asked for. Pass it to `signIn` to try again. */
  request: SignInRequest;
}

export type SignInState =
  | { status: 'idle' }
  | { status: 'redirecting'; attempt: Attempt }
  | { status: 'verifying' }
  | { status: 'completed'; returnTo: string }
  | ({ status: 'failed' } & FailedSignIn);

export type RenewalState =
  { status: 'idle' } | { status: 'running' } | { status: 'failed'; failure: Failure; retryAt: number };

export type UserState =
  | { status: 'signed-out'; reason?: Failure }
  // A stored session is 'resuming' until it is known to be neither expired nor signed out in another tab.
  | ({ status: 'resuming' | 'signed-in'; renewal: RenewalState } & KeptSession)
  | { status: 'signing-out' }
  | { status: 'sign-out-failed'; failure: Failure; idToken: string };

/** `signIn` and `user` are separate, because a sign-in can start and fail while someone is signed in. */
export interface AuthState {
  signIn: SignInState;
  user: UserState;
  attempts: Attempts;
  /** The types of this slice's actions since the page loaded or the latest attempt was created. */
  recentActions: string[];
}

const idle = { status: 'idle' } as const;
const initialState: AuthState = {
  signIn: idle,
  user: { status: 'signed-out' },
  attempts: { pending: [] },
  recentActions: [],
};

// Several attempts can be pending, because Back and Forward can return to an earlier attempt's login page.
const maxPendingAttempts = 5;
const maxRecentActions = 30;

const slice = createSlice({
  name: 'auth',
  initialState,
  reducers: {
    attemptsRestored(state, { payload }: PayloadAction<Attempts>) {
      state.attempts = payload;
    },
    attemptCreated: {
      prepare: (request: SignInRequest) => ({ payload: createAttempt(request) }),
      reducer(state, { payload: attempt }: PayloadAction<Attempt>) {
        state.signIn = { status: 'redirecting', attempt };
        state.recentActions = [];
      },
    },
    redirectStarted({ signIn, attempts, recentActions }, { type, payload: sent }: PayloadAction<SentValues>) {
      if (signIn.status !== 'redirecting') return;
      const { attempt } = signIn;
      attempt.history = { sent, actionsBeforeRedirect: [...recentActions, type] };
      attempts.pending = [...attempts.pending, attempt].slice(-maxPendingAttempts);
      attempts.lastRequest = attempt.request;
    },
    callbackReceived(state) {
      state.signIn = { status: 'verifying' };
    },
    /** Each attempt is good for one response, whether or not that response passes its checks. */
    attemptSpent({ attempts }, { payload }: PayloadAction<Pick<Attempt, 'state' | 'request'>>) {
      attempts.pending = attempts.pending.filter(({ state }) => state !== payload.state);
      attempts.lastRequest = payload.request;
    },
    signInCompleted(state, { payload }: PayloadAction<KeptSession & { returnTo: string }>) {
      const { returnTo, ...kept } = payload;
      state.signIn = { status: 'completed', returnTo };
      state.user = { status: 'signed-in', renewal: idle, ...kept };
      state.attempts.lastRequest = undefined;
    },
    callbackRevisited(state, { payload: returnTo }: PayloadAction<string>) {
      state.signIn = { status: 'completed', returnTo };
    },
    signInFailed(state, { payload }: PayloadAction<FailedSignIn>) {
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
    signOutStarted: (): AuthState => ({ ...initialState, user: { status: 'signing-out' } }),
    signedOutHere: () => initialState,
    signOutFailed(state, { payload }: PayloadAction<{ failure: Failure; idToken: string }>) {
      state.user = { status: 'sign-out-failed', ...payload };
    },
    sessionEnded(state, { payload: reason }: PayloadAction<Failure | undefined>) {
      state.user = { status: 'signed-out', reason };
    },
  },
  // A reducer keeps this list, so that an app with a store of its own needs no middleware for it.
  extraReducers: (builder) =>
    builder.addMatcher(
      ({ type }: Action) => type.startsWith('auth/'),
      (state, { type }) => {
        state.recentActions = [...state.recentActions, type].slice(-maxRecentActions);
      },
    ),
});

export const authReducer = slice.reducer;
export const authEvents = slice.actions;
