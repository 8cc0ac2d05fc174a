// Lays a sandbox's changes to users, roles or apps over a new config. Where the two disagree, the config wins.
import { quote } from '../../formats/refusal.ts';
import { type EntryKind, isSame } from './config-changes.ts';
import type { TenantView } from './tenant-view.ts';
import { highestUsedId, markUsed } from './used-ids.ts';
import type { Entry, Tenant } from './world.ts';

/** Gives the ids that no longer belong to the entries that had them. `view` has the new config. */
export function rebaseChanges<T extends Entry>(
  kind: EntryKind<T>,
  view: TenantView,
  before: Tenant,
  warn: (text: string) => void,
): Set<number> {
  const { collection } = kind;
  const [old, next] = [kind.configured(before), kind.configured(view.tenant)];
  const changes = new Map(collection.changes(view).map((entry) => [entry.id, entry]));
  const highestUsed = highestUsedId(view, kind.name);
  const retired = new Set<number>();
  const drop = (entry: T, reason: string): void => {
    const what = `the ${kind.name} ${quote(kind.identityOf(entry))} (${entry.id})`;
    warn(`In ${view.tenant.key}, what a sandbox added or changed for ${what} is dropped, because ${reason}.`);
    collection.discardChange(view, entry.id);
  };

  for (const id of new Set([...old.byId.keys(), ...next.byId.keys()])) {
    const [was, is, changed] = [old.byId.get(id), next.byId.get(id), changes.get(id)];
    if (was && is && isSame(kind, was, is)) {
      if (changed) applyEdits(kind, view, changed, editsBetween(was, is));
    } else if (!was && isSame(kind, changed, is)) {
      // The config took over what the sandbox had added, as a downloaded config does.
      collection.discardChange(view, id);
    } else if (was || id <= highestUsed) {
      if (changed)
        drop(
          changed,
          is ? `the config gives that id to ${quote(kind.identityOf(is))}` : 'it left the config',
        );
      else collection.discardChange(view, id);
      retired.add(id);
      markUsed(view, kind.name, id);
    }
  }

  // Dropping a change restores the config's names for that entry, which may clash with a further change.
  for (let clashes = clashesOf(kind, view); clashes.length > 0; clashes = clashesOf(kind, view)) {
    for (const [entry, key] of clashes) {
      drop(entry, `the config gives ${quote(key)} to another ${kind.name}`);
      if (!next.byId.has(entry.id)) retired.add(entry.id);
    }
  }
  return retired;
}

function editsBetween(was: object, is: object): [string, unknown][] {
  const [old, next] = [new Map(Object.entries(was)), new Map(Object.entries(is))];
  return [...new Set([...old.keys(), ...next.keys()])]
    .filter((field) => JSON.stringify(old.get(field)) !== JSON.stringify(next.get(field)))
    .map((field) => [field, next.get(field)]);
}

/** A sandbox holds a changed entry whole, which would otherwise hide every later edit of the config. */
function applyEdits<T extends Entry>(
  { collection }: EntryKind<T>,
  view: TenantView,
  changed: T,
  edits: [string, unknown][],
): void {
  if (edits.length > 0) collection.save(view, { ...changed, ...Object.fromEntries(edits) });
}

/** Lists the sandbox's entries that have a name or a client id which the config gives to another entry. */
function clashesOf<T extends Entry>(
  { collection, configured }: EntryKind<T>,
  view: TenantView,
): [T, string][] {
  const { byKey, keysOf } = configured(view.tenant);
  return collection.changes(view).flatMap((entry): [T, string][] => {
    const taken = keysOf(entry).find((key) => {
      const owner = collection.get(view, byKey.get(key)?.id);
      return owner && owner.id !== entry.id && keysOf(owner).includes(key);
    });
    return taken === undefined ? [] : [[entry, taken]];
  });
}
