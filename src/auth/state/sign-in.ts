import type { Attempt, SignInRequest } from '../attempt.ts';
import { AuthError, toFailure } from '../auth-error.ts';
import type { Page } from '../browser/page.ts';
import { authPaths, isFlow, parseFlow } from '../config.ts';
import { parseCallback, unknownState, type Callback } from '../protocol/callback.ts';
import { authorizationUrl, openSession, sentValues } from '../protocol/relying-party.ts';
import { safeReturnPath } from '../return-path.ts';
import type { Session } from '../session.ts';
import type { PassedCheck } from '../sign-in-history.ts';
import { authEvents } from './auth-slice.ts';
import type { AuthThunk } from './auth-thunk.ts';
import {
  selectAttempt,
  selectAttempts,
  selectRecentActions,
  selectSession,
  selectSignIn,
} from './selectors.ts';

export interface SignInOptions {
  /** "pkce" or "implicit". Any other value gives a clear error, so a value from a URL is safe to pass. */
  flow?: string | null;
  returnTo?: string | null;
  loginHint?: string | null;
  remember?: boolean;
  prompt?: 'login';
  /** Replaces this page in the history. Set it on a page that signs in by itself, or Back signs in again. */
  replace?: boolean;
}

/** Sends the browser to the provider. A failure goes to the store. */
export function signIn(options: SignInOptions = {}): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    const request = dispatch(toRequest(options));
    try {
      if (options.flow) parseFlow(options.flow, 'The flow parameter');
      checkSecureContext(auth.page);
      const attempt = dispatch(authEvents.attemptCreated(request)).payload;
      const url = await authorizationUrl(attempt, auth.config);
      const current = selectSignIn(getState());
      // After a double click, only the later attempt goes on.
      if (current.status !== 'redirecting' || current.attempt.state !== attempt.state) return;
      dispatch(authEvents.redirectStarted(sentValues(url)));
      auth.attempts.save(selectAttempts(getState()));
      auth.page.leave(url, { replace: options.replace ?? false });
    } catch (error) {
      dispatch(authEvents.signInFailed({ failure: toFailure(error), request }));
    }
  };
}

/** Handles the response in the address bar, after first removing it from there. */
export function completeSignIn(): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    const url = auth.page.url();
    auth.page.scrubUrl();
    dispatch(authEvents.callbackReceived());
    let request = selectAttempts(getState()).lastRequest ?? dispatch(toRequest({}));
    try {
      const callback = parseCallback(url);
      const current = selectSession(getState());
      // After Reload or Back, the URL holds no response, or the response that created the current session.
      if (current && (!callback || callback.params.state === current.id)) {
        dispatch(authEvents.callbackRevisited(authPaths.afterSignIn));
        return;
      }
      if (!callback) throw noResponse();
      const attempt = selectAttempt(getState(), callback.params.state, Date.now());
      if (!attempt) throw unknownState(callback);
      request = attempt.request;
      dispatch(authEvents.attemptSpent({ state: attempt.state, request }));
      dispatch(mirrorRemainingAttempts());
      await dispatch(finishAttempt(attempt, callback));
    } catch (error) {
      dispatch(authEvents.signInFailed({ failure: toFailure(error), request }));
    }
  };
}

function finishAttempt(attempt: Attempt, callback: Callback): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    // Finding the attempt was the check of `state`.
    const checks: PassedCheck[] = [{ name: 'state' }];
    const verified = await openSession(callback, attempt, auth.config, (name, value) =>
      checks.push({ name, value }),
    );
    await auth.ledger.record(verified);
    const session: Session = {
      ...verified,
      history: attempt.history && {
        ...attempt.history,
        // `signInCompleted` carries this history, so the store has not recorded that action yet.
        actionsAfterRedirect: [...selectRecentActions(getState()), authEvents.signInCompleted.type],
        checks,
      },
    };
    auth.sessions.forgetOtherUsers(session);
    const returnTo = safeReturnPath(attempt.request.returnTo);
    dispatch(authEvents.signInCompleted({ ...auth.sessions.save(session), returnTo }));
    dispatch(mirrorRemainingAttempts());
  };
}

function mirrorRemainingAttempts(): AuthThunk {
  return (_dispatch, getState, { auth }) => {
    try {
      auth.attempts.save(selectAttempts(getState()));
    } catch {
      // Losing the other attempts is safer than leaving a spent attempt in storage.
      auth.attempts.clear();
    }
  };
}

function toRequest({ flow, returnTo, loginHint, remember, prompt }: SignInOptions): AuthThunk<SignInRequest> {
  return (_dispatch, getState, { auth }) => ({
    flow: isFlow(flow) ? flow : auth.config.defaultFlow,
    returnTo: safeReturnPath(returnTo),
    // A sign-in from a tile shows no checkbox, so it keeps the choice that the user made earlier.
    remember: remember ?? selectSession(getState())?.remember ?? false,
    loginHint: loginHint || undefined,
    prompt,
  });
}

function checkSecureContext(page: Page): void {
  if (page.isSecure) return;
  throw new AuthError(
    'insecure-context',
    `${page.url().origin} is not a secure context, so the browser withholds the cryptography that signing in needs. Open the site over https, or on localhost.`,
  );
}

function noResponse(): AuthError {
  return new AuthError(
    'no-response',
    'This page has no response from the provider to work with. It was opened directly, or reloaded before the sign-in had finished.',
  );
}
