import type { User } from '../../config/schema.ts';
import { recordEvent } from '../events/event-log.ts';
import { namedUser } from '../events/event.ts';
import type { TenantView } from './tenant-view.ts';
import { lockEnd, recordActivity } from './user-activity.ts';

/** Ends the locks that have an end time, once a user's status has been set from `former` to active. */
export function endLocks(view: TenantView, user: User, former: User['status']): void {
  // Such a lock is not in the directory, so an active user's unlock has no event unless it is recorded here.
  if (former === 'active' && lockEnd(view, user.id))
    recordEvent(view, { type: 'userUnlocked', user: namedUser(user) });
  recordActivity(view, user.id, { failedAttempts: 0, lockedUntil: undefined, lockedByApiUntil: undefined });
}
