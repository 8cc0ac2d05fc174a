// Turns one change to the directory into one event.
import type { TenantView } from '../directory/tenant-view.ts';
import { recordEvent } from './event-log.ts';
import { type DirectoryChange, type EventFacts, named, namedUser } from './event.ts';

export function recordChange(view: TenantView, change: DirectoryChange): void {
  if (JSON.stringify(change.before) === JSON.stringify(change.after)) return;
  const facts = factsOf(change);
  if (facts) recordEvent(view, facts, change);
}

function factsOf({ kind, before, after }: DirectoryChange): EventFacts | undefined {
  if (kind === 'user') {
    if (!after) return before && { type: 'userDeleted', user: namedUser(before) };
    return { type: before ? 'userUpdated' : 'userCreated', user: namedUser(after) };
  }
  if (kind !== 'app' || !before || !after || String(before.roles) === String(after.roles)) return undefined;
  return {
    type: after.roles.length < before.roles.length ? 'appRemovedFromRole' : 'appAddedToRole',
    app: named(after),
  };
}
