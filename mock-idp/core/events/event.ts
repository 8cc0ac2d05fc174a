// What an event records. `api/events/` writes it in OneLogin's formats.
import type { App, Role, User } from '../../config/schema.ts';
import type { Simulation } from '../sandbox/simulation.ts';

/** OneLogin's ids for the types of event that the mock records. */
export const EVENT_TYPES = {
  appAddedToRole: 1,
  appRemovedFromRole: 2,
  roleAssigned: 4,
  signedIn: 5,
  signInFailed: 6,
  signedOut: 7,
  appSignedIn: 8,
  passwordChanged: 11,
  userUnlocked: 12,
  userCreated: 13,
  userUpdated: 14,
  userDeleted: 17,
  userLocked: 19,
  userSuspended: 21,
  factorAdded: 22,
  factorRemoved: 24,
  userReactivated: 32,
  createdInApp: 51,
  updatedInApp: 52,
  suspendedInApp: 53,
  reactivatedInApp: 54,
  deletedInApp: 55,
  linkedInApp: 59,
  nothingDoneInApp: 60,
  suspensionFailedInApp: 61,
  reactivationFailedInApp: 62,
  deletionFailedInApp: 63,
  creationFailedInApp: 64,
  updateFailedInApp: 65,
  signedInByApi: 122,
  signInByApiFailed: 123,
  roleRemoved: 148,
  appCreated: 600,
  appUpdated: 601,
  appDeleted: 602,
  roleCreated: 1801,
  roleDeleted: 1802,
  roleUpdated: 9052,
} as const;

export type EventType = keyof typeof EVENT_TYPES;

/** An event keeps the name, since it outlives the user, app or role. */
export interface Named {
  id: number;
  name: string;
}

export interface Actor {
  /** The API credential that made the call. */
  clientId?: string;
  /** The part of OneLogin that acted, if no person did. */
  system?: string;
}

export interface EventFacts {
  type: EventType;
  /** The id is absent if someone tried to sign in with a name that no user has. */
  user?: Partial<Named>;
  app?: Named;
  /** The id is absent if no role has the name. */
  role?: Partial<Named>;
  notes?: string;
  error?: string;
  /** Present if the user acted in person, as in a sign-in. The values are those that the sandbox simulates. */
  visit?: { ip: string; risk?: Simulation['risk'] };
}

export interface TenantEvent extends EventFacts {
  id: number;
  /** By the sandbox's clock, in milliseconds. */
  at: number;
  actor?: Actor;
}

/** `before` is absent for an added entry, and `after` for a removed one. */
export type DirectoryChange =
  | { kind: 'user'; before?: User; after?: User }
  | { kind: 'role'; before?: Role; after?: Role }
  | { kind: 'app'; before?: App; after?: App };

/** OneLogin names a user by the display name, or else by the email. */
export function namedUser({ id, firstname, lastname, email }: User): Named {
  return { id, name: [firstname, lastname].filter(Boolean).join(' ') || email };
}

export function named({ id, name }: App | Role): Named {
  return { id, name };
}
