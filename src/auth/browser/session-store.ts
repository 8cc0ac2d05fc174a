import { isSession, type Session } from '../session.ts';
import { storedRecord, type StoredRecord, type WebStorage } from './stored-record.ts';

export interface KeptSession {
  session: Session;
  /** `browser` is localStorage and `tab` is sessionStorage. If one refuses the record, the next is used. */
  keptIn: 'browser' | 'tab' | 'memory';
}

export interface SessionStore {
  load(): KeptSession | undefined;
  save(session: Session): KeptSession;
  /** Removes this session and leaves any other. */
  remove(session: Session): void;
  /** Removes another user's remembered session, so that a new tab does not sign that user in again. */
  forgetOtherUsers(session: Session): void;
  clear(): void;
}

export interface Storages {
  browser: () => WebStorage;
  tab: () => WebStorage;
}

const version = 1;

export function createSessionStore(storages: Storages, namespace: string): SessionStore {
  const browser = storedRecord(storages.browser, `${namespace}:session`, version);
  const tab = storedRecord(storages.tab, `${namespace}:session`, version);

  return {
    load() {
      const own = read(tab);
      if (own) return { session: own, keptIn: 'tab' };
      const shared = read(browser);
      return shared && { session: shared, keptIn: 'browser' };
    },
    save(session) {
      tab.remove();
      if (session.remember && write(browser, session)) return { session, keptIn: 'browser' };
      return { session, keptIn: write(tab, session) ? 'tab' : 'memory' };
    },
    remove({ id }) {
      for (const record of [tab, browser]) if (read(record)?.id === id) record.remove();
    },
    forgetOtherUsers({ claims }) {
      if (read(browser)?.claims.sub !== claims.sub) browser.remove();
    },
    clear() {
      tab.remove();
      browser.remove();
    },
  };
}

function read(record: StoredRecord): Session | undefined {
  const session = record.read()?.session;
  return isSession(session) ? session : undefined;
}

function write(record: StoredRecord, session: Session): boolean {
  try {
    record.write({ session });
    return true;
  } catch {
    return false;
  }
}
