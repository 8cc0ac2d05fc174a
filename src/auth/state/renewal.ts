import { AuthError, toFailure, type FailureCode } from '../auth-error.ts';
import { redeemRefreshToken } from '../protocol/code-flow.ts';
import { discover } from '../protocol/discovery.ts';
import { extendSession } from '../protocol/relying-party.ts';
import type { Session } from '../session.ts';
import { authEvents } from './auth-slice.ts';
import type { AuthThunk } from './auth-thunk.ts';
import { catchUp } from './other-tabs.ts';
import { selectSession, selectUser } from './selectors.ts';
import { endSession } from './sign-out.ts';

const retryDelayMs = 15_000;
// These failures end the session. Any other failure may be temporary, so the renewal is tried again.
const finalFailures: FailureCode[] = ['provider-refused', 'invalid-token', 'clock'];

/** Renews by refresh token, unless another caller or tab renews while this call waits for the lock. */
export function renewSession(): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    const before = selectSession(getState());
    if (!before?.refreshToken) return;
    dispatch(authEvents.renewalStarted());
    try {
      await auth.tabs.exclusively(() => dispatch(renewOnce(before)));
      dispatch(authEvents.renewalFinished());
    } catch (error) {
      const failure = toFailure(error);
      if (finalFailures.includes(failure.code)) {
        dispatch(
          endSession(before, {
            ...failure,
            message: `Your sign-in could not be renewed. ${failure.message}`,
          }),
        );
      } else if (selectSession(getState())?.id === before.id) {
        dispatch(authEvents.renewalFailed({ failure, retryAt: Date.now() + retryDelayMs }));
      }
    }
  };
}

function renewOnce(before: Session): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    const upToDate = await dispatch(catchUp(before));
    const session = selectSession(getState());
    if (session?.id !== before.id || !session.refreshToken) return;
    if (!upToDate) return dispatch(dropRefreshToken(session));
    // If another tab saved only a new refresh token, `renewAt` is unchanged and the renewal is still needed.
    if (session.generation > before.generation && session.renewAt !== before.renewAt) return;
    const provider = await discover(auth.config);
    const tokens = await redeemRefreshToken(session.refreshToken, session, provider);
    // The old refresh token is spent, so the new one is saved first, in case the keys cannot be fetched.
    const rotated = {
      ...session,
      generation: session.generation + 1,
      refreshToken: tokens.refreshToken ?? session.refreshToken,
    };
    await dispatch(saveAndBroadcast(rotated));
    await dispatch(saveAndBroadcast(await extendSession(rotated, tokens, provider)));
  };
}

function saveAndBroadcast(session: Session): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    // If the user signed out while the request was under way, the new tokens are dropped.
    if (selectSession(getState())?.id !== session.id) return;
    dispatch(authEvents.sessionUpdated(auth.sessions.save(session)));
    auth.tabs.post({ type: 'session-offered', session });
    await auth.ledger.record(session);
  };
}

function dropRefreshToken(session: Session): AuthThunk {
  return (dispatch, getState) => {
    const user = selectUser(getState());
    if (!('session' in user)) return;
    dispatch(
      authEvents.sessionUpdated({ session: { ...session, refreshToken: undefined }, keptIn: user.keptIn }),
    );
    throw new AuthError(
      'session-ended',
      'Another tab renewed this sign-in and is no longer open, so here it lasts only until it expires.',
    );
  };
}

/** Renews the session if it is due, or ends it if it has expired and has no refresh token. */
export function keepAlive({ retryNow = false } = {}): AuthThunk<Promise<void>> {
  return async (dispatch, getState) => {
    const user = selectUser(getState());
    if (!('session' in user) || user.renewal.status === 'running') return;
    const { session, renewal } = user;
    const now = Date.now();
    if (session.refreshToken) {
      const dueAt = renewal.status === 'failed' ? (retryNow ? now : renewal.retryAt) : session.renewAt;
      if (now >= dueAt) await dispatch(renewSession());
    } else if (now >= session.expiresAt) {
      dispatch(endSession(session, { code: 'session-ended', message: 'Your sign-in has expired.' }));
    }
  };
}

/** Gives an access token that has not expired. Throws an `AuthError` if there is none. */
export function getAccessToken(): AuthThunk<Promise<string>> {
  return async (dispatch, getState) => {
    const isLive = (session?: Session): session is Session =>
      session !== undefined && Date.now() < session.expiresAt;
    if (!isLive(selectSession(getState()))) await dispatch(renewSession());
    const session = selectSession(getState());
    if (isLive(session)) return session.accessToken;
    const user = selectUser(getState());
    const failure = 'renewal' in user && user.renewal.status === 'failed' ? user.renewal.failure : undefined;
    throw new AuthError(failure?.code ?? 'session-ended', failure?.message ?? 'Nobody is signed in.');
  };
}
