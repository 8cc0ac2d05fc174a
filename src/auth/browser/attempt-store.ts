import { isAttempt, isExpired, isSignInRequest, type Attempts } from '../attempt.ts';
import { AuthError, messageOf } from '../auth-error.ts';
import { storedRecord, type WebStorage } from './stored-record.ts';

/** A mirror of the slice's attempts. The redirect unloads the page, and the Redux store with it. */
export interface AttemptStore {
  load(): Attempts;
  /** Throws an `AuthError` if the storage refuses the record. */
  save(attempts: Attempts): void;
  clear(): void;
}

const version = 1;

/** Pass sessionStorage, so that two tabs that sign in at the same time cannot disturb each other. */
export function createAttemptStore(storage: () => WebStorage, namespace: string): AttemptStore {
  const record = storedRecord(storage, `${namespace}:attempts`, version);

  return {
    load() {
      const { pending, lastRequest } = record.read() ?? {};
      const attempts = Array.isArray(pending) ? pending.filter(isAttempt) : [];
      return {
        pending: attempts.filter((attempt) => !isExpired(attempt, Date.now())),
        lastRequest: isSignInRequest(lastRequest) ? lastRequest : undefined,
      };
    },
    save({ pending, lastRequest }) {
      if (pending.length === 0 && !lastRequest) return record.remove();
      try {
        record.write({ pending, lastRequest });
      } catch (cause) {
        throw new AuthError(
          'storage-unavailable',
          `Signing in needs this tab's session storage, which cannot be written to (${messageOf(cause)}). Allow this site to store data, or open it in a new tab.`,
          { cause },
        );
      }
    },
    clear: () => record.remove(),
  };
}
