import type { TabMessage, Tabs } from '../browser/tabs.ts';
import { isNewerCopy, type Session } from '../session.ts';
import { authEvents } from './auth-slice.ts';
import type { AuthThunk } from './auth-thunk.ts';
import { selectSession, selectUser } from './selectors.ts';
import { endSession } from './sign-out.ts';

const answerTimeoutMs = 2000;

export function receiveMessage(message: TabMessage): AuthThunk {
  return (dispatch, getState, { auth }) => {
    const session = selectSession(getState());
    if (!session) return;
    switch (message.type) {
      case 'signed-out':
        return dispatch(endSession(session));
      case 'session-wanted':
        return message.id === session.id ? auth.tabs.post({ type: 'session-offered', session }) : undefined;
      case 'session-offered':
        return dispatch(acceptNewerCopy(message.session));
    }
  };
}

function acceptNewerCopy(copy: Session): AuthThunk {
  return (dispatch, getState, { auth }) => {
    const user = selectUser(getState());
    if (!('session' in user) || !isNewerCopy(copy, user.session)) return;
    // The sender has already written to localStorage. Writing again could undo a later sign-out.
    const kept =
      user.keptIn === 'browser' ? { session: copy, keptIn: user.keptIn } : auth.sessions.save(copy);
    dispatch(authEvents.sessionUpdated(kept));
  };
}

/** Updates the store from the stored session, which another tab may have written or removed. */
export function readStorage(): AuthThunk {
  return (dispatch, getState, { auth }) => {
    const user = selectUser(getState());
    const stored = auth.sessions.load();
    if (!('session' in user)) {
      if (stored && user.status === 'signed-out') dispatch(authEvents.sessionFound(stored));
    } else if (stored && isNewerCopy(stored.session, user.session)) {
      dispatch(authEvents.sessionUpdated(stored));
    } else if (user.keptIn === 'browser' && stored?.session.id !== user.session.id) {
      dispatch(stored ? authEvents.sessionFound(stored) : authEvents.sessionEnded());
    }
  };
}

/**
 * Applies a sign-out or a renewal that this tab missed. Returns false if the tab's session is still outdated.
 * Its refresh token must then not be sent, because a provider treats reuse as theft and ends the session.
 */
export function catchUp(session: Session): AuthThunk<Promise<boolean>> {
  return async (dispatch, getState, { auth }) => {
    const entry = await auth.ledger.find(session.id);
    if (entry?.signedOut) dispatch(endSession(session));
    const isBehind = (): boolean => {
      dispatch(readStorage());
      const current = selectSession(getState());
      return entry !== undefined && current?.id === entry.id && current.generation < entry.generation;
    };
    if (entry && isBehind()) await askForSession(auth.tabs, entry);
    return !isBehind();
  };
}

/** Asks the other tabs and waits for an answer. `receiveMessage` puts the answer in the store. */
function askForSession(tabs: Tabs, { id, generation }: Pick<Session, 'id' | 'generation'>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(finish, answerTimeoutMs);
    const stop = tabs.listen((message) => {
      if (message.type !== 'session-offered') return;
      if (message.session.id === id && message.session.generation >= generation) finish();
    });
    function finish(): void {
      clearTimeout(timer);
      stop();
      resolve();
    }
    tabs.post({ type: 'session-wanted', id });
  });
}
