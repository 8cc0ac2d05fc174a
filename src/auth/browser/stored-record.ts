import { isObject, type JsonObject } from '../json.ts';

export type WebStorage = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

export interface StoredRecord {
  /** Returns undefined if the record is absent, corrupt or of another version, or the storage is blocked. */
  read(): JsonObject | undefined;
  /** Throws if the storage is blocked or full, or holds a newer version. */
  write(fields: JsonObject): void;
  remove(): void;
}

/** One versioned JSON value. `storage` is a function because even reading `window.localStorage` can throw. */
export function storedRecord(storage: () => WebStorage, key: string, version: number): StoredRecord {
  function parse(): JsonObject | undefined {
    try {
      const record: unknown = JSON.parse(storage().getItem(key) ?? 'null');
      return isObject(record) ? record : undefined;
    } catch {
      return undefined;
    }
  }

  // A later release of the app may still need its record, so this release never changes or removes it.
  function isNewer(): boolean {
    const stored = parse()?.version;
    return typeof stored === 'number' && stored > version;
  }

  return {
    read() {
      const record = parse();
      return record?.version === version ? record : undefined;
    },
    write(fields) {
      if (isNewer()) throw new Error('it holds a record from a newer version of this app');
      storage().setItem(key, JSON.stringify({ version, ...fields }));
    },
    remove() {
      try {
        if (!isNewer()) storage().removeItem(key);
      } catch {
        // A blocked storage holds nothing to remove.
      }
    },
  };
}
