import { isoTime } from '../../core/directory/user-activity.ts';
import { EVENT_TYPES, type TenantEvent } from '../../core/events/event.ts';
import { accountIdOf } from '../account-id.ts';
import { type Fields, unset } from '../resources/resource.ts';

/** The fields that an event has both in the API and in a webhook. */
export const commonFields: Fields<TenantEvent> = {
  account_id: (_event, { tenant }) => accountIdOf(tenant),
  event_type_id: ({ type }) => EVENT_TYPES[type],
  user_id: ({ user }) => user?.id,
  user_name: ({ user }) => user?.name,
  actor_user_id: ({ visit, user }) => visit && user?.id,
  actor_user_name: ({ visit, user }) => visit && user?.name,
  actor_system: ({ actor }) => actor?.system,
  client_id: ({ actor }) => actor?.clientId,
  app_id: ({ app }) => app?.id,
  app_name: ({ app }) => app?.name,
  role_id: ({ role }) => role?.id,
  role_name: ({ role }) => role?.name,
  ipaddr: ({ visit }) => visit?.ip,
  risk_score: ({ visit }) => visit?.risk?.score,
  risk_reasons: ({ visit }) => visit?.risk?.reasons.join(', '),
  notes: ({ notes }) => notes,
  error_description: ({ error }) => error,
  ...unset('assuming_acting_user_id', 'custom_message', 'resolution', 'resource_type_id'),
  ...unset('group_id', 'group_name', 'policy_id', 'policy_name', 'otp_device_id', 'otp_device_name'),
  ...unset('directory_id', 'directory_sync_run_id'),
};

export const apiFields: Fields<TenantEvent> = {
  id: ({ id }) => id,
  created_at: ({ at }) => isoTime(at),
  ...commonFields,
};
