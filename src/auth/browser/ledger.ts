import { isObject, isText } from '../json.ts';
import type { Session } from '../session.ts';

export interface LedgerEntry {
  id: string;
  generation: number;
  signedOut: boolean;
}

/**
 * Records each session's renewals and sign-out, for a tab that missed the message about them.
 * It holds no tokens.
 */
export interface Ledger {
  find(id: string): Promise<LedgerEntry | undefined>;
  record(session: Session): Promise<void>;
  signOutAll(): Promise<void>;
}

/** Changes the list in one transaction, and gives the result. */
export type UpdateEntries = (change: (entries: LedgerEntry[]) => LedgerEntry[]) => Promise<LedgerEntry[]>;

const version = 1;
const storeName = 'ledger';
const maxEntries = 100;

export function createLedger(updateEntries: UpdateEntries): Ledger {
  // If IndexedDB is blocked, the ledger reads as empty. Open tabs still hear each other's messages.
  const update: UpdateEntries = (change) => updateEntries(change).catch(() => []);
  return {
    async find(id) {
      return (await update((entries) => entries)).find((entry) => entry.id === id);
    },
    async record({ id, generation }) {
      await update((entries) => {
        const signedOut = entries.some((entry) => entry.id === id && entry.signedOut);
        return [...entries.filter((entry) => entry.id !== id), { id, generation, signedOut }].slice(
          -maxEntries,
        );
      });
    },
    async signOutAll() {
      await update((entries) => entries.map((entry) => ({ ...entry, signedOut: true })));
    },
  };
}

/** The ledger uses IndexedDB because a tab that gets the Web Lock may not yet see a write to localStorage. */
export function indexedDbEntries(name: string): UpdateEntries {
  return async (change) => {
    const database = await open(name);
    return new Promise<LedgerEntry[]>((resolve, reject) => {
      const transaction = database.transaction(storeName, 'readwrite');
      const store = transaction.objectStore(storeName);
      const request = store.get('entries');
      request.onsuccess = () => {
        const stored: unknown = request.result;
        const entries = change(Array.isArray(stored) ? stored.filter(isEntry) : []);
        store.put(entries, 'entries');
        transaction.oncomplete = () => resolve(entries);
      };
      transaction.onabort = () => reject(transaction.error);
    }).finally(() => database.close());
  };
}

function open(name: string): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => request.result.createObjectStore(storeName);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function isEntry(value: unknown): value is LedgerEntry {
  return (
    isObject(value) &&
    isText(value.id) &&
    Number.isFinite(value.generation) &&
    typeof value.signedOut === 'boolean'
  );
}
