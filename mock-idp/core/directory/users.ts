import type { User } from '../../config/schema.ts';
import { CUSTOM_FIELD_PREFIX, USER_FIELDS } from '../../config/user-schema.ts';

export function fullName(user: User): string {
  return [user.firstname, user.lastname].filter(Boolean).join(' ') || user.username;
}

export function isApproved({ state = 'approved' }: User): boolean {
  return state === 'approved';
}

/** The value of a field that the config names, such as `email` or `custom_attributes.team`. */
export function readField(user: User, name: string): string | string[] | undefined {
  if (name.startsWith(CUSTOM_FIELD_PREFIX)) {
    const key = name.slice(CUSTOM_FIELD_PREFIX.length);
    return Object.hasOwn(user.custom_attributes, key) ? user.custom_attributes[key] : undefined;
  }
  const field = USER_FIELDS.find((known) => known === name);
  const value = field && user[field];
  return typeof value === 'number' ? String(value) : value;
}
