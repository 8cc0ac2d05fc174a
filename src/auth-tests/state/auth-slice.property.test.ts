import fc from 'fast-check';
import { expect, test } from 'vitest';
import { authEvents, authReducer } from '../../auth/state/auth-slice.ts';

const request = { flow: 'pkce', returnTo: '/', remember: false };
const failure = { code: 'unexpected', message: 'No' };
const session = fc.record({ id: fc.constantFrom('a', 'b'), generation: fc.nat(2), renewAt: fc.nat(2) });

/** Every event of the slice, with a payload that has what any of them needs. */
const event = fc.tuple(fc.constantFrom(...Object.keys(authEvents)), session).map(([name, each]) => {
  const kept = { session: each, keptIn: 'tab' };
  const payloads = {
    attemptsRestored: { pending: [] },
    attemptCreated: request,
    redirectStarted: { state: 'a', nonce: 'n' },
    attemptSpent: { state: 'a', request },
    signInCompleted: { ...kept, returnTo: '/' },
    callbackRevisited: '/',
    signInFailed: { failure, request },
    sessionFound: kept,
    sessionUpdated: kept,
    renewalFailed: { failure, retryAt: 1 },
    signOutFailed: { failure, idToken: 'token' },
  };
  return { name, action: authEvents[name](payloads[name]) };
});

function atEveryStep(check) {
  const property = fc.property(fc.array(event, { maxLength: 30, size: 'max' }), (events) => {
    let before = authReducer(undefined, { type: 'start' });
    for (const { name, action } of events) {
      const after = authReducer(before, action);
      check(name, before, after);
      before = after;
    }
  });
  fc.assert(property, { seed: 1 });
}

test('there is a session exactly while the user is signed in or resuming', () =>
  atEveryStep((_, __, { user }) => {
    expect('session' in user).toBe(['signed-in', 'resuming'].includes(user.status));
  }));

test('only a sign-in or a stored record brings a session, or changes whose it is', () =>
  atEveryStep((name, before, { user }) => {
    if (user.session && user.session.id !== before.user.session?.id)
      expect(['signInCompleted', 'sessionFound']).toContain(name);
  }));

test('a sign-in that has not completed leaves the user alone', () =>
  atEveryStep((name, before, after) => {
    if (/^(attempt|redirect|callback|signInFailed)/.test(name)) expect(after.user).toBe(before.user);
  }));

test("signing out leaves neither a session nor an attempt's secrets", () =>
  atEveryStep((name, _, after) => {
    if (['signOutStarted', 'signedOutHere'].includes(name))
      expect(JSON.stringify(after)).not.toMatch(/session|codeVerifier/);
  }));
