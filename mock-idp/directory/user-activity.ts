// What has happened to a user in this sandbox. Times are in milliseconds.
import type { Realm } from './realm.ts';
import { defineTable } from './table.ts';

/** When everything in the config counts as made. */
export const CONFIG_TIME = Date.UTC(2025, 0, 1);

export interface UserActivity {
  createdAt: number;
  updatedAt: number;
}

const activities = defineTable<UserActivity>('user-activity');

export function activityOf(realm: Realm, userId: number): UserActivity {
  const createdAt = realm.tenant.usersById.has(userId) ? CONFIG_TIME : realm.now;
  return activities.get(realm, String(userId)) ?? { createdAt, updatedAt: createdAt };
}

export function recordActivity(realm: Realm, userId: number, change: Partial<UserActivity>): void {
  activities.put(realm, String(userId), { ...activityOf(realm, userId), ...change });
}
