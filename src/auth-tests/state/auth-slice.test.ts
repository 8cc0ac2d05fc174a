import { expect, test } from 'vitest';
import { authEvents, authReducer } from '../../auth/state/auth-slice.ts';

const request = { flow: 'pkce', returnTo: '/profile', remember: false };
const kept = { session: { id: 'a', generation: 0 }, keptIn: 'tab' };
const failure = { code: 'unexpected', message: 'No' };
const after = (...events) => events.reduce(authReducer, undefined);
const signedIn = authEvents.signInCompleted({ ...kept, returnTo: '/' });

test('each attemptCreated action makes a new state, nonce and verifier of 256 bits', () => {
  const secrets = [1, 2].flatMap(() => {
    const { state, nonce, codeVerifier } = after(authEvents.attemptCreated(request)).signIn.attempt;
    return [state, nonce, codeVerifier];
  });
  expect(new Set(secrets).size).toBe(6);
  for (const secret of secrets) expect(secret).toMatch(/^[\w-]{43}$/);
});

test('a failed sign-in leaves the current user alone', () => {
  expect(after(signedIn, authEvents.signInFailed({ failure, request })).user.status).toBe('signed-in');
});

test('a stored session counts only once it has been resumed', () => {
  expect(after(authEvents.sessionFound(kept)).user.status).toBe('resuming');
  expect(after(authEvents.sessionFound(kept), authEvents.sessionResumed()).user.status).toBe('signed-in');
});

test.each([
  authEvents.sessionResumed(),
  authEvents.sessionUpdated(kept),
  authEvents.renewalStarted(),
  authEvents.renewalFinished(),
  authEvents.renewalFailed({ failure, retryAt: 0 }),
])('a late $type does not revive an ended session', (event) => {
  expect(after(signedIn, authEvents.sessionEnded(), event).user).toEqual({ status: 'signed-out' });
});

test('an update to another session is ignored', () => {
  const update = authEvents.sessionUpdated({ ...kept, session: { id: 'b', generation: 1 } });
  expect(after(signedIn, update).user.session).toEqual(kept.session);
});

test('Back after signing out finds the user signed out', () => {
  expect(after(signedIn, authEvents.signOutStarted(), authEvents.pageRestored()).user.status).toBe(
    'signed-out',
  );
});
