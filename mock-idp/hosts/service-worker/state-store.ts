import { createStore, del, get, set } from 'idb-keyval';
import { messageOf, Refusal } from '../../formats/refusal.ts';
import { newState, readState, type SavedState } from './saved-state.ts';

export interface StateStore {
  load(): Promise<SavedState>;
  save(state: SavedState): Promise<void>;
  discard(): Promise<void>;
}

const RECORD = 'state';

/** One database for each path, so that two sites on one origin share nothing. */
export function indexedDbStore(path: string): StateStore {
  const store = createStore(`launchpath:${path}`, 'mock');
  return {
    async load() {
      const record = await explained(() => get<unknown>(RECORD, store));
      return record === undefined ? newState() : readState(record);
    },
    save: (state) => explained(() => set(RECORD, state, store)),
    discard: () => explained(() => del(RECORD, store)),
  };
}

async function explained<T>(use: () => Promise<T>): Promise<T> {
  try {
    return await use();
  } catch (error) {
    throw new Refusal({
      reason: 'storage-unavailable',
      status: 503,
      title: 'The browser does not let the mock save its state',
      cause: `The mock keeps its sessions and keys in IndexedDB, which failed: ${messageOf(error)}`,
      fix: 'Allow this site to store data, or free some disk space.',
    });
  }
}
