// What has happened to a user in this sandbox. Times are in milliseconds.
import type { User } from '../../config/schema.ts';
import type { Realm } from './tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';

/** When everything in the config counts as made. */
export const CONFIG_TIME = Date.UTC(2025, 0, 1);

export interface UserActivity {
  createdAt: number;
  updatedAt: number;
  failedAttempts: number;
  lockedUntil?: number;
  lastLoginAt?: number;
  /** By device id. */
  deviceUsedAt: Record<number, number | undefined>;
}

const activities = defineTable<UserActivity>('user-activity');

export function activityOf(realm: Realm, userId: number): UserActivity {
  const createdAt = realm.tenant.usersById.has(userId) ? CONFIG_TIME : realm.now;
  return (
    activities.get(realm, String(userId)) ?? {
      createdAt,
      updatedAt: createdAt,
      failedAttempts: 0,
      deviceUsedAt: {},
    }
  );
}

export function recordActivity(realm: Realm, userId: number, change: Partial<UserActivity>): void {
  activities.put(realm, String(userId), { ...activityOf(realm, userId), ...change });
}

export function forgetActivity(realm: Realm, userId: number): void {
  activities.take(realm, String(userId));
}

export function recordDeviceUse(realm: Realm, userId: number, deviceId: number): void {
  recordActivity(realm, userId, {
    deviceUsedAt: { ...activityOf(realm, userId).deviceUsedAt, [deviceId]: realm.now },
  });
}

/** The user's status, with a lock for failed attempts counted in. */
export function statusOf(realm: Realm, user: User): User['status'] {
  const lockedOut = (activityOf(realm, user.id).lockedUntil ?? 0) > realm.now;
  return user.status === 'active' && lockedOut ? 'locked' : user.status;
}

/** As the API and hooks show a time: null for what has not happened. */
export function isoTime(milliseconds: number | undefined): string | null {
  return milliseconds === undefined ? null : new Date(milliseconds).toISOString();
}
