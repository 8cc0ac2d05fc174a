import { toFailure, type Failure } from '../auth-error.ts';
import type { AuthServices } from '../browser/services.ts';
import { endSessionUrl } from '../protocol/relying-party.ts';
import type { Session } from '../session.ts';
import { authEvents } from './auth-slice.ts';
import type { AuthThunk } from './auth-thunk.ts';
import { selectSession, selectUser } from './selectors.ts';

/** Signs out here and in the other tabs first, so that the user is signed out even if the provider is down. */
export function signOut(): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    const user = selectUser(getState());
    const idToken = user.status === 'sign-out-failed' ? user.idToken : selectSession(getState())?.idToken;
    if (!idToken) return;
    dispatch(authEvents.signOutStarted());
    await forgetEverywhere(auth);
    try {
      const url = await endSessionUrl(idToken, auth.config);
      if (url) return auth.page.leave(url, { replace: false });
      const message =
        'You are signed out here. The provider has no end_session_endpoint, so sign out there as well.';
      dispatch(authEvents.sessionEnded({ code: 'session-ended', message }));
    } catch (error) {
      dispatch(authEvents.signOutFailed({ failure: toFailure(error), idToken }));
    }
  };
}

/** Signs out of the app in every tab, and leaves the provider's session alone. */
export function signOutHere(): AuthThunk<Promise<void>> {
  return async (dispatch, _getState, { auth }) => {
    dispatch(authEvents.signedOutHere());
    await forgetEverywhere(auth);
  };
}

async function forgetEverywhere({ sessions, attempts, tabs, ledger }: AuthServices): Promise<void> {
  sessions.clear();
  attempts.clear();
  tabs.post({ type: 'signed-out' });
  await ledger.signOutAll();
}

/** Drops a session that is over, without telling the provider. */
export function endSession(session: Session, reason?: Failure): AuthThunk {
  return (dispatch, getState, { auth }) => {
    auth.sessions.remove(session);
    if (selectSession(getState())?.id === session.id) dispatch(authEvents.sessionEnded(reason));
  };
}
