import { isAttempt, isSignInRequest, type Attempt, type SignInRequest } from '../attempt.ts';
import { AuthError, messageOf } from '../auth-error.ts';
import { storedRecord, type WebStorage } from './stored-record.ts';

export interface AttemptStore {
  add(attempt: Attempt): void;
  /** Removes the attempt as it returns it: each is good for one response. */
  take(state: string | undefined): Attempt | undefined;
  /** What the last unfinished sign-in asked for, so that trying again keeps its deep link. */
  lastRequest(): SignInRequest | undefined;
  finish(): void;
  clear(): void;
}

const version = 1;
const maxAgeMs = 60 * 60_000;
// More than one, since Back and Forward can return to the provider's page of an earlier attempt.
const maxPending = 5;

/** Give it sessionStorage: two tabs that sign in at once then cannot disturb each other. */
export function createAttemptStore(storage: () => WebStorage, namespace: string): AttemptStore {
  const record = storedRecord(storage, `${namespace}:attempts`, version);

  function pending(): Attempt[] {
    const stored = record.read()?.pending;
    const attempts = Array.isArray(stored) ? stored.filter(isAttempt) : [];
    return attempts.filter(({ startedAt }) => Date.now() - startedAt < maxAgeMs);
  }

  function lastRequest(): SignInRequest | undefined {
    const request = record.read()?.lastRequest;
    return isSignInRequest(request) ? request : undefined;
  }

  function shrinkTo(attempts: Attempt[], request?: SignInRequest): void {
    try {
      if (attempts.length > 0 || request) return record.write({ pending: attempts, lastRequest: request });
    } catch {
      // Better to lose the other attempts than to leave a spent one.
    }
    record.remove();
  }

  return {
    lastRequest,
    add(attempt) {
      try {
        record.write({ pending: [...pending(), attempt].slice(-maxPending), lastRequest: attempt.request });
      } catch (cause) {
        throw new AuthError(
          'storage-unavailable',
          `Signing in needs this tab's session storage, which cannot be written to (${messageOf(cause)}). Allow this site to store data, or open it in a new tab.`,
          { cause },
        );
      }
    },
    take(state) {
      const attempts = pending();
      const attempt = attempts.find((candidate) => candidate.state === state);
      if (attempt)
        shrinkTo(
          attempts.filter((other) => other !== attempt),
          attempt.request,
        );
      return attempt;
    },
    finish: () => shrinkTo(pending()),
    clear: () => record.remove(),
  };
}
