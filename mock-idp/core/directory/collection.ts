// One kind of directory entry: the config's entries, with a sandbox's changes laid over them.
import { checkRoom } from '../sandbox/capacity.ts';
import { defineTable } from '../sandbox/table.ts';
import type { TenantView } from './tenant-view.ts';
import type { Entry, Index, Tenant } from './world.ts';

export interface Collection<T extends Entry> {
  get(view: TenantView, id: number | undefined): T | undefined;
  /** Finds a user by an identifier, a role by its name, or an app by its client id. */
  find(view: TenantView, key: string): T | undefined;
  /** Lists the config's entries in their order, and then the added ones. */
  list(view: TenantView): T[];
  /** Adds the entry, or replaces the one with its id. */
  save(view: TenantView, entry: T): T;
  remove(view: TenantView, id: number): void;
  nextId(view: TenantView): number;
}

interface Kind<T extends Entry> {
  name: string;
  configured(tenant: Tenant): Index<T>;
  /** Turns what was asked for into the form in which keys are indexed. */
  normalise?(key: string): string;
  onSave?(view: TenantView, entry: T): void;
  onRemove?(view: TenantView, id: number): void;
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
      forgetKeys(view, entry.id);
      changed.put(view, String(entry.id), entry);
      for (const key of configured(view).keysOf(entry)) changedKeys.put(view, key, entry.id);
      kind.onSave?.(view, entry);
      return entry;
    },
    remove(view, id) {
      forgetKeys(view, id);
      if (configured(view).byId.has(id)) changed.put(view, String(id), null);
      else changed.take(view, String(id));
      kind.onRemove?.(view, id);
    },
    nextId: (view) => list(view).reduce((highest, { id }) => Math.max(highest, id), 0) + 1,
  };
}
