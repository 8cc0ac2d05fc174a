// One kind of directory entry: the config's entries, with a sandbox's changes laid over them.
import { checkRoom } from '../sandbox/capacity.ts';
import { defineTable } from '../sandbox/table.ts';
import type { TenantView } from './tenant-view.ts';
import { claimId, highestUsedId, idWasUsed, markUsed } from './used-ids.ts';
import type { Entry, Index, Tenant } from './world.ts';

export interface Collection<T extends Entry> {
  get(view: TenantView, id: number | undefined): T | undefined;
  /** Finds a user by an identifier, a role by its name, or an app by its client id. */
  find(view: TenantView, key: string): T | undefined;
  /** Lists the config's entries in their order, and then the added ones. */
  list(view: TenantView): T[];
  /** Adds the entry, or replaces the one with its id. The id of a removed entry is refused. */
  save(view: TenantView, entry: T): T;
  remove(view: TenantView, id: number): void;
  /** Lists the entries that the sandbox added or changed. */
  changes(view: TenantView): T[];
  /** Forgets that the sandbox added, changed or removed the entry. */
  discardChange(view: TenantView, id: number): void;
  /** Gives an id above all that were ever used. */
  nextId(view: TenantView): number;
}

interface Kind<T extends Entry> {
  name: string;
  configured(tenant: Tenant): Index<T>;
  nameOf(entry: T): string;
  /** Turns what was asked for into the form in which keys are indexed. */
  normalise?(key: string): string;
  onSave?(view: TenantView, entry: T, before: T | undefined): void;
  onRemove?(view: TenantView, id: number): void;
  /** Runs once the change is whole. `before` is absent for an added entry, and `after` for a removed one. */
  onChange(view: TenantView, before: T | undefined, after: T | undefined): void;
}

const MAX_ADDED = 10_000;

export function defineCollection<T extends Entry>(kind: Kind<T>): Collection<T> {
  // Null marks an entry of the config that this sandbox removed.
  const changed = defineTable<T | null>(`${kind.name}s`);
  const changedKeys = defineTable<number>(`${kind.name}-identifiers`);
  const configured = (view: TenantView): Index<T> => kind.configured(view.tenant);

  const get: Collection<T>['get'] = (view, id) => {
    if (id === undefined) return undefined;
    const entry = changed.get(view, String(id));
    return entry === undefined ? configured(view).byId.get(id) : (entry ?? undefined);
  };
  const added = (view: TenantView): T[] =>
    changed.values(view).flatMap((entry) => (entry && !configured(view).byId.has(entry.id) ? [entry] : []));
  const list: Collection<T>['list'] = (view) => [
    ...configured(view).entries.flatMap(({ id }) => get(view, id) ?? []),
    ...added(view),
  ];
  const forgetKeys = (view: TenantView, id: number): void => {
    const entry = changed.get(view, String(id));
    for (const key of entry ? configured(view).keysOf(entry) : []) changedKeys.take(view, key);
  };

  return {
    get,
    list,
    find(view, asked) {
      const key = kind.normalise?.(asked) ?? asked;
      const { byKey, keysOf } = configured(view);
      const entry = get(view, changedKeys.get(view, key) ?? byKey.get(key)?.id);
      return entry && keysOf(entry).includes(key) ? entry : undefined;
    },
    save(view, entry) {
      if (changed.size(view) >= MAX_ADDED && !get(view, entry.id)) {
        const fix = `Reset the sandbox, or put the ${kind.name}s in the config.`;
        checkRoom(added(view).length, MAX_ADDED, `added ${kind.name}s`, fix);
      }
      const before = get(view, entry.id);
      if (!before) {
        if (configured(view).byId.has(entry.id)) throw idWasUsed(view, kind.name, entry.id);
        claimId(view, kind.name, entry.id, kind.nameOf(entry));
      }
      forgetKeys(view, entry.id);
      changed.put(view, String(entry.id), entry);
      for (const key of configured(view).keysOf(entry)) changedKeys.put(view, key, entry.id);
      kind.onSave?.(view, entry, before);
      kind.onChange(view, before, entry);
      return entry;
    },
    remove(view, id) {
      const before = get(view, id);
      if (!before) return;
      markUsed(view, kind.name, id);
      forgetKeys(view, id);
      if (configured(view).byId.has(id)) changed.put(view, String(id), null);
      else changed.take(view, String(id));
      kind.onRemove?.(view, id);
      kind.onChange(view, before, undefined);
    },
    changes: (view) => changed.values(view).flatMap((entry) => entry ?? []),
    discardChange(view, id) {
      forgetKeys(view, id);
      changed.take(view, String(id));
    },
    nextId: (view) =>
      list(view).reduce((highest, { id }) => Math.max(highest, id), highestUsedId(view, kind.name)) + 1,
  };
}
