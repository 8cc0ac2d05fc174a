// Who may sign in. Every way in asks here.
import type { User } from '../config/schema.ts';
import type { Realm } from '../directory/realm.ts';
import { findUser } from '../directory/users.ts';
import { quote, Refusal } from '../refusal.ts';

export const INVALID_CREDENTIALS = 'Invalid username or password';

const STATUS_TITLES: Record<Exclude<User['status'], 'active'>, string> = {
  locked: 'User is locked. Access is unauthorized',
  suspended: 'User is suspended. Access is unauthorized',
  password_expired: 'Password expired',
};

export function checkStatus(user: User): void {
  if (user.status === 'active') return;
  throw new Refusal({
    status: 401,
    title: STATUS_TITLES[user.status],
    cause: `The account of ${user.username} has the status ${quote(user.status)}.`,
    fix: 'Sign in as another user, or set this one\'s status to "active".',
  });
}

/** The user, if the password is theirs and their account is in order. */
export function checkPassword(realm: Realm, identifier: string, password: string): User {
  const user = findUser(realm, identifier);
  if (!user) throw invalidCredentials(`${realm.tenant.name} has no user ${quote(identifier)}.`);
  if (user.password === undefined)
    throw invalidCredentials(`${user.username} has no password at ${realm.tenant.name}.`);
  if (user.password !== password) throw invalidCredentials(`That is not the password of ${user.username}.`);
  checkStatus(user);
  return user;
}

function invalidCredentials(cause: string): Refusal {
  return new Refusal({ status: 401, title: INVALID_CREDENTIALS, cause });
}
