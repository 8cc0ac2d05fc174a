// OneLogin's names for the types of event. It publishes only the first few descriptions, so the rest are the mock's own.
import { EVENT_TYPES, type EventType } from '../../core/events/event.ts';

const WORDS: Record<EventType, [name: string, description: string]> = {
  appAddedToRole: ['APP_ADDED_TO_ROLE', 'App %app% added to role %role%'],
  appRemovedFromRole: ['APP_REMOVED_FROM_ROLE', 'App %app% removed from role %role%'],
  roleAssigned: ['USER_ASSIGNED_ROLE', 'Assigned %role% to user %user%'],
  signedIn: ['USER_LOGGED_INTO_ONELOGIN', '%user% logged into OneLogin'],
  signInFailed: ['USER_FAILED_ONELOGIN_LOGIN', '%user% failed authentication'],
  signedOut: ['USER_LOGGED_OUT_OF_ONELOGIN', '%user% logged out of OneLogin'],
  appSignedIn: ['USER_LOGGED_INTO_APP', '%user% logged into %app%'],
  passwordChanged: ['USER_CHANGED_PASSWORD', 'Password of %user% changed'],
  userUnlocked: ['UNLOCKED_USER', '%user% unlocked'],
  userCreated: ['CREATED_USER', '%user% created'],
  userUpdated: ['UPDATED_USER', '%user% updated'],
  userDeleted: ['DELETED_USER', '%user% deleted'],
  userLocked: ['USER_LOCKED', '%user% locked'],
  userSuspended: ['SUSPENDED_USER', '%user% suspended'],
  factorAdded: ['USER_ADDED_OTP_DEVICE', '%user% added a second factor'],
  factorRemoved: ['USER_REMOVED_OTP_DEVICE', '%user% removed a second factor'],
  userReactivated: ['REACTIVATED_USER', '%user% reactivated'],
  createdInApp: ['USER_CREATED_IN_APP', '%user% created in %app%'],
  updatedInApp: ['USER_UPDATED_IN_APP', '%user% updated in %app%'],
  suspendedInApp: ['USER_SUSPENDED_IN_APP', '%user% suspended in %app%'],
  reactivatedInApp: ['USER_REACTIVATED_IN_APP', '%user% reactivated in %app%'],
  deletedInApp: ['USER_DELETED_IN_APP', '%user% deleted in %app%'],
  linkedInApp: ['USER_LINKED_IN_APP', '%user% linked in %app%'],
  nothingDoneInApp: ['PROVISIONING_DEPROVISIONING_MODE_DO_NOTHING_WARNING', '%user% left unchanged in %app%'],
  suspensionFailedInApp: ['USER_FAILED_SUSPENDING_IN_APP', '%user% could not be suspended in %app%'],
  reactivationFailedInApp: ['USER_FAILED_REACTIVATING_IN_APP', '%user% could not be reactivated in %app%'],
  deletionFailedInApp: ['USER_FAILED_DELETING_IN_APP', '%user% could not be deleted in %app%'],
  creationFailedInApp: ['USER_FAILED_CREATING_IN_APP', '%user% could not be created in %app%'],
  updateFailedInApp: ['USER_FAILED_UPDATING_IN_APP', '%user% could not be updated in %app%'],
  signedInByApi: ['USER_AUTHENTICATED_BY_API', '%user% authenticated by the API'],
  signInByApiFailed: ['USER_REJECTED_BY_API', '%user% rejected by the API'],
  roleRemoved: ['USER_MANUALLY_REMOVED_FROM_ROLE', '%user% removed from role %role%'],
  appCreated: ['APP_CREATED_BY_USER', 'App %app% created'],
  appUpdated: ['APP_UPDATED_BY_USER', 'App %app% updated'],
  appDeleted: ['APP_DELETED_BY_USER', 'App %app% deleted'],
  roleCreated: ['ROLE_CREATED', 'Role %role% created'],
  roleDeleted: ['ROLE_DELETED', 'Role %role% deleted'],
  roleUpdated: ['ROLE_UPDATE_SUCCESS', 'Role %role% updated'],
};

const ids = new Map(Object.entries(EVENT_TYPES));

export const eventTypes = Object.entries(WORDS).map(([type, [name, description]]) => ({
  name,
  description,
  id: ids.get(type),
}));
