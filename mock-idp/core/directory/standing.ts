// Decides whether a session, token, code or pending sign-in is still valid. The caller checks its expiry.
import type { User } from '../../config/schema.ts';
import { quote } from '../../formats/refusal.ts';
import { revocations } from '../sandbox/revocations.ts';
import { isCurrentAppTerm } from './app-terms.ts';
import { isGranted } from './apps.ts';
import { directory } from './directory.ts';
import type { TenantView } from './tenant-view.ts';
import { isLockedByApi } from './user-activity.ts';
import { isCurrentTerm, termOf } from './user-terms.ts';
import { isApproved } from './users.ts';

/** What everything that is issued to a user carries. An earlier release saved only `userId`. */
export interface Held {
  userId: number;
  term?: string;
  /** How many revocations the tenant had made by then. */
  revocationCount?: number;
}

/** A client that acts for itself has no user. */
export interface Presented extends Partial<Held> {
  appId?: number;
  /** Revoking any of these ids ends it. */
  revokedWith?: string[];
}

/** Why something does not stand. */
export interface Lapse {
  reason: 'grant-revoked' | 'user-not-active' | 'app-not-granted';
  cause: string;
}

export type Standing<Holder> = { user: Holder; lapse?: undefined } | { user?: undefined; lapse: Lapse };

export function heldBy(view: TenantView, userId: number): Held {
  return { userId, term: termOf(view, userId), revocationCount: revocations.count(view) };
}

/** @example const { user, lapse } = standingOf(context, session); */
export function standingOf(view: TenantView, presented: Presented & Held): Standing<User>;
export function standingOf(view: TenantView, presented: Presented): Standing<User | undefined>;
export function standingOf(view: TenantView, presented: Presented): Standing<User | undefined> {
  const user = directory.users.get(view, presented.userId);
  const lapse =
    revocationLapse(view, presented) ?? userLapse(view, presented, user) ?? appLapse(view, presented, user);
  return lapse ? { lapse } : { user };
}

function revocationLapse(view: TenantView, { revokedWith, revocationCount }: Presented): Lapse | undefined {
  if (!revokedWith) return undefined;
  const reason = 'grant-revoked';
  if (revokedWith.some((id) => revocations.get(view, id)))
    return { reason, cause: 'It was revoked, or its session has ended.' };
  if (!revocations.hasForgottenSince(view, revocationCount)) return undefined;
  return {
    reason,
    cause: 'More tokens were revoked since it was issued than the mock remembers, so it counts as revoked.',
  };
}

function userLapse(view: TenantView, { userId, term }: Presented, user: User | undefined): Lapse | undefined {
  if (userId === undefined) return undefined;
  const reason = 'user-not-active';
  if (!user) return { reason, cause: `Its user, ${userId}, was removed.` };
  if (user.status !== 'active')
    return { reason, cause: `The status of its user is now ${quote(user.status)}.` };
  if (!isApproved(user)) return { reason, cause: `The state of its user is now ${quote(user.state)}.` };
  if (isLockedByApi(view, userId)) return { reason, cause: 'A call to the API has locked its user.' };
  if (isCurrentTerm(view, userId, term)) return undefined;
  return { reason, cause: `Since it was issued, user ${userId} was suspended, or replaced in the config.` };
}

function appLapse(
  view: TenantView,
  { appId, revocationCount }: Presented,
  user: User | undefined,
): Lapse | undefined {
  if (appId === undefined) return undefined;
  const reason = 'app-not-granted';
  const app = directory.apps.get(view, appId);
  if (!app) return { reason, cause: `Its app, ${appId}, was removed.` };
  if (!isCurrentAppTerm(view, appId, revocationCount))
    return { reason, cause: `Since it was issued, app ${appId} was replaced in the config.` };
  if (!user || isGranted(app, user)) return undefined;
  return { reason, cause: `${user.username} is no longer granted ${app.name}.` };
}
