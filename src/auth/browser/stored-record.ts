import { isObject, type JsonObject } from '../json.ts';

export type WebStorage = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

export interface StoredRecord {
  /** Undefined if the record is absent, corrupt, of another version or out of reach. */
  read(): JsonObject | undefined;
  /** Throws if the storage is blocked or full, or holds a newer version. */
  write(fields: JsonObject): void;
  remove(): void;
}

/** One versioned JSON value. `storage` is a function, since merely naming a blocked storage throws. */
export function storedRecord(storage: () => WebStorage, key: string, version: number): StoredRecord {
  function parse(): JsonObject | undefined {
    try {
      const record: unknown = JSON.parse(storage().getItem(key) ?? 'null');
      return isObject(record) ? record : undefined;
    } catch {
      return undefined;
    }
  }

  // After a rollback, or beside a tab that runs a later release, the record is not ours to destroy.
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
