// What has happened to a user in this sandbox. Times are in milliseconds.
import type { User } from '../../config/schema.ts';
import { defineTable } from '../sandbox/table.ts';
import type { TenantView } from './tenant-view.ts';

/** The creation time that is reported for everything in the config. */
export const CONFIG_TIME = Date.UTC(2025, 0, 1);

export interface UserActivity {
  createdAt: number;
  updatedAt: number;
  failedAttempts: number;
  /** The end of a lock that failed attempts caused. */
  lockedUntil?: number;
  /** The end of a lock that the API set. Unlike the other lock, it also stops sessions and tokens. */
  lockedByApiUntil?: number;
  passwordChangedAt?: number;
  lastLoginAt?: number;
  /** By device id. */
  deviceUsedAt: Record<number, number | undefined>;
}

const activities = defineTable<UserActivity>('user-activity');

export function activityOf(view: TenantView, userId: number): UserActivity {
  const createdAt = view.tenant.configured.users.byId.has(userId) ? CONFIG_TIME : view.now;
  return (
    activities.get(view, String(userId)) ?? {
      createdAt,
      updatedAt: createdAt,
      failedAttempts: 0,
      deviceUsedAt: {},
    }
  );
}

export function recordActivity(view: TenantView, userId: number, change: Partial<UserActivity>): void {
  activities.put(view, String(userId), { ...activityOf(view, userId), ...change });
}

export function forgetActivity(view: TenantView, userId: number): void {
  activities.take(view, String(userId));
}

export function recordDeviceUse(view: TenantView, userId: number, deviceId: number): void {
  recordActivity(view, userId, {
    deviceUsedAt: { ...activityOf(view, userId).deviceUsedAt, [deviceId]: view.now },
  });
}

/** Gives the time at which a lock of either kind ends, while one lasts. */
export function lockEnd(view: TenantView, userId: number): number | undefined {
  const { lockedUntil = 0, lockedByApiUntil = 0 } = activityOf(view, userId);
  const end = Math.max(lockedUntil, lockedByApiUntil);
  return end > view.now ? end : undefined;
}

export function isLockedByApi(view: TenantView, userId: number): boolean {
  return (activityOf(view, userId).lockedByApiUntil ?? 0) > view.now;
}

/** Gives the user's status, which is `locked` while a lock with an end keeps the user out. */
export function statusOf(view: TenantView, user: User): User['status'] {
  return user.status === 'active' && lockEnd(view, user.id) ? 'locked' : user.status;
}

/** Formats a time for the API and for hooks. Something that has not happened gives null. */
export function isoTime(milliseconds: number | undefined): string | null {
  return milliseconds === undefined ? null : new Date(milliseconds).toISOString();
}
