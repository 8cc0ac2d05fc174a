import { isSession, type Session } from '../session.ts';
import { storedRecord, type StoredRecord, type WebStorage } from './stored-record.ts';

export interface KeptSession {
  session: Session;
  /** localStorage, sessionStorage, or neither: a storage that refuses the record passes it down. */
  keptIn: 'browser' | 'tab' | 'memory';
}

export interface SessionStore {
  load(): KeptSession | undefined;
  save(session: Session): KeptSession;
  /** Removes this session and leaves any other. */
  remove(session: Session): void;
  /** Removes a remembered session of anyone else, who would otherwise be back in the next tab. */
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
