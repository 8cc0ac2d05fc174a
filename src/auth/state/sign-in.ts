import type { SignInRequest } from '../attempt.ts';
import { AuthError, toFailure } from '../auth-error.ts';
import type { Page } from '../browser/page.ts';
import { authPaths, isFlow, parseFlow } from '../config.ts';
import { parseCallback, unknownState } from '../protocol/callback.ts';
import { authorizationUrl, openSession } from '../protocol/relying-party.ts';
import { safeReturnPath } from '../return-path.ts';
import { authEvents } from './auth-slice.ts';
import type { AuthThunk } from './auth-thunk.ts';
import { selectSession, selectSignIn } from './selectors.ts';

export interface SignInOptions {
  /** "pkce" or "implicit". Anything else is refused by name, so a URL's value can be passed as it is. */
  flow?: string | null;
  returnTo?: string | null;
  loginHint?: string | null;
  remember?: boolean;
  prompt?: 'login';
  /** Take this page out of the history. A page that signs in by itself must, or Back would bounce. */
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
      auth.attempts.add(attempt);
      auth.page.leave(url, { replace: options.replace ?? false });
    } catch (error) {
      dispatch(authEvents.signInFailed({ failure: toFailure(error), request }));
    }
  };
}

/** Handles the response in the address bar, and takes it out of there before anything else. */
export function completeSignIn(): AuthThunk<Promise<void>> {
  return async (dispatch, getState, { auth }) => {
    const url = auth.page.url();
    auth.page.scrubUrl();
    dispatch(authEvents.callbackReceived());
    let request = auth.attempts.lastRequest() ?? dispatch(toRequest({}));
    try {
      const callback = parseCallback(url);
      const current = selectSession(getState());
      // Reload and Back bring no response, or the one that made this very session.
      if (current && (!callback || callback.params.state === current.id)) {
        dispatch(authEvents.callbackRevisited(authPaths.afterSignIn));
        return;
      }
      if (!callback) throw noResponse();
      const attempt = auth.attempts.take(callback.params.state);
      if (!attempt) throw unknownState(callback);
      request = attempt.request;
      const session = await openSession(callback, attempt, auth.config);
      await auth.ledger.record(session);
      auth.attempts.finish();
      auth.sessions.forgetOtherUsers(session);
      dispatch(
        authEvents.signInCompleted({
          ...auth.sessions.save(session),
          returnTo: safeReturnPath(request.returnTo),
        }),
      );
    } catch (error) {
      dispatch(authEvents.signInFailed({ failure: toFailure(error), request }));
    }
  };
}

function toRequest({ flow, returnTo, loginHint, remember, prompt }: SignInOptions): AuthThunk<SignInRequest> {
  return (_dispatch, getState, { auth }) => ({
    flow: isFlow(flow) ? flow : auth.config.defaultFlow,
    returnTo: safeReturnPath(returnTo),
    // A tile's link has no checkbox, and should not undo the choice made earlier.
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
