// Decides who may sign in. The sign-in pages, the API and the password grant all use these rules.
import type { Policy } from '../config/policy-schema.ts';
import type { User } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { policyOf } from '../core/directory/policies.ts';
import { type Held, standingOf } from '../core/directory/standing.ts';
import type { TenantView } from '../core/directory/tenant-view.ts';
import {
  activityOf,
  isLockedByApi,
  isoTime,
  lockEnd,
  recordActivity,
  statusOf,
} from '../core/directory/user-activity.ts';
import { isApproved } from '../core/directory/users.ts';
import { recordEvent } from '../core/events/event-log.ts';
import { namedUser } from '../core/events/event.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { failedSignIn, recordSignIn } from './sign-in-events.ts';

const TITLES = {
  'unknown-user': 'Invalid username or password',
  'wrong-password': 'Invalid username or password',
  locked: 'User is locked. Access is unauthorized',
  suspended: 'User is suspended. Access is unauthorized',
  'password-expired': 'Password expired',
  'not-active': 'User is unactivated. Access is unauthorized',
  'not-approved': 'Access is unauthorized',
  'no-factor': 'MFA is required but the user has not set up any factors',
  'unknown-factor': 'Factor could not be found',
  'wrong-otp': 'Failed authentication with this factor',
  'push-denied': 'Failed authentication with this factor',
  'push-timed-out': 'Failed authentication with this factor',
};

export type LoginFailure = keyof typeof TITLES;

/** The pages, the API and the password grant each read `reason` to choose their own status and text. */
export class LoginRefusal extends Refusal {
  override readonly reason: LoginFailure;

  constructor(reason: LoginFailure, cause: string, fix?: string) {
    const status = reason === 'no-factor' || reason === 'unknown-factor' ? 400 : 401;
    super({ reason, status, title: TITLES[reason], cause, fix });
    this.reason = reason;
  }
}

const STATUS_REASONS: Partial<Record<User['status'], LoginFailure>> = {
  locked: 'locked',
  suspended: 'suspended',
  password_expired: 'password-expired',
};

export function checkStatus(view: TenantView, user: User): void {
  const refusal = statusRefusal(view, user);
  if (refusal) throw failedSignIn(view, user, refusal);
}

function statusRefusal(view: TenantView, user: User): LoginRefusal | undefined {
  const status = statusOf(view, user);
  if (status === 'active') {
    if (isApproved(user)) return undefined;
    const cause = `The account of ${user.username} has the state ${quote(user.state)}.`;
    return new LoginRefusal('not-approved', cause, 'Set its state to "approved", which is 1 in the API.');
  }
  const reason = STATUS_REASONS[status] ?? 'not-active';
  if (user.status === 'active') {
    const by = isLockedByApi(view, user.id) ? 'A call to the API has' : 'Too many failed attempts have';
    const cause = `${by} locked ${user.username} until ${isoTime(lockEnd(view, user.id))}.`;
    return new LoginRefusal(reason, cause, "Wait, move the mock's clock, or reset it.");
  }
  return new LoginRefusal(
    reason,
    `The account of ${user.username} has the status ${quote(status)}.`,
    'Sign in as another user, or set this one\'s status to "active".',
  );
}

/** Gives the user of a sign-in that is half done. An account that is not active gets its usual refusal. */
export function requireHolder(view: TenantView, held: Held, refuse: (cause: string) => Refusal): User {
  const { user, lapse } = standingOf(view, held);
  if (!lapse) return user;
  const account = directory.users.get(view, held.userId);
  if (account) checkStatus(view, account);
  throw refuse(lapse.cause);
}

/**
 * Returns the user if the password is right and the account is active. If `policy` is given, it replaces the
 * user's policy.
 */
export function checkPassword(view: TenantView, identifier: string, password: string, policy?: Policy): User {
  const user = directory.users.find(view, identifier);
  if (!user) {
    const cause = `${view.tenant.name} has no user ${quote(identifier)}.`;
    throw failedSignIn(view, identifier, new LoginRefusal('unknown-user', cause));
  }
  const matches = user.password === password;
  // A locked account gives the same answer to every password, so that guessing reveals nothing.
  if (matches || statusOf(view, user) === 'locked') checkStatus(view, user);
  if (matches) return user;
  const cause =
    user.password === undefined
      ? `${user.username} has no password at ${view.tenant.name}.`
      : `That is not the password of ${user.username}.`;
  throw countFailure(view, user, new LoginRefusal('wrong-password', cause), policy);
}

/** Wrong passwords and wrong codes count together. Gives the refusal back, to be thrown. */
export function countFailure(
  view: TenantView,
  user: User,
  refusal: LoginRefusal,
  policy = policyOf(view.tenant, user),
): Refusal {
  const { failedAttempts: earlier, lockedUntil } = activityOf(view, user.id);
  const failedAttempts = lockedUntil === undefined ? earlier + 1 : 1;
  const locks = failedAttempts >= policy.max_failed_attempts;
  recordActivity(view, user.id, {
    failedAttempts,
    lockedUntil: locks ? view.now + policy.lock_seconds * 1000 : undefined,
  });
  failedSignIn(view, user, refusal);
  if (locks)
    recordEvent(view, { type: 'userLocked', user: namedUser(user), notes: 'Too many failed attempts.' });
  return refusal;
}

/** Call it once every factor has passed: a right password alone must not clear the count of wrong codes. */
export function recordSuccess(view: TenantView, user: User): void {
  recordActivity(view, user.id, { failedAttempts: 0, lockedUntil: undefined, lastLoginAt: view.now });
  recordSignIn(view, user);
}
