import type { AuthServices } from '../browser/services.ts';
import { authEvents } from './auth-slice.ts';
import type { AuthThunk } from './auth-thunk.ts';
import { catchUp, readStorage, receiveMessage } from './other-tabs.ts';
import { keepAlive, renewSession } from './renewal.ts';
import { selectSession, selectUser } from './selectors.ts';
import { completeSignIn } from './sign-in.ts';

/**
 * Dispatch once, before the first render. The callback is handled here and not in an effect, so that
 * a remount cannot redeem a code twice and the router never sees the code.
 */
export function startAuth(): AuthThunk<Promise<void>> {
  return async (dispatch, _getState, { auth }) => {
    dispatch(authEvents.attemptsRestored(auth.attempts.load()));
    dispatch(listen());
    const resumed = dispatch(resume());
    if (isOnCallback(auth)) await dispatch(completeSignIn());
    await resumed;
  };
}

function listen(): AuthThunk {
  return (dispatch, _getState, { auth }) => {
    auth.tabs.listen((message) => dispatch(receiveMessage(message)));
    auth.page.on('tick', () => void dispatch(keepAlive()));
    auth.page.on('online', () => void dispatch(keepAlive({ retryNow: true })));
    auth.page.on('storage-changed', () => void dispatch(resume()));
    auth.page.on('fragment-changed', () => {
      if (isOnCallback(auth) && auth.page.url().hash) void dispatch(completeSignIn());
    });
    // Back can revive this page from the browser's cache, with the store as it was when it left.
    // A later page may have spent an attempt since then, so the attempts are restored again.
    auth.page.on('restored', () => {
      dispatch(authEvents.pageRestored());
      dispatch(authEvents.attemptsRestored(auth.attempts.load()));
      void dispatch(resume());
    });
  };
}

function resume(): AuthThunk<Promise<void>> {
  return async (dispatch, getState) => {
    dispatch(readStorage());
    const session = selectSession(getState());
    if (!session) return;
    await dispatch(catchUp(session));
    const user = selectUser(getState());
    if (user.status !== 'resuming') return;
    if (Date.now() >= user.session.expiresAt) {
      await dispatch(user.session.refreshToken ? renewSession() : keepAlive());
    }
    dispatch(authEvents.sessionResumed());
  };
}

function isOnCallback({ page, config }: AuthServices): boolean {
  // Some static hosts add a final slash to the path.
  const path = (url: URL): string => url.pathname.replace(/\/+$/, '').toLowerCase();
  return path(page.url()) === path(new URL(config.redirectUri));
}
