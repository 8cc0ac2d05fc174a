import { AUTHENTICATOR, PROTECT, SMS } from '../../config/mfa-device-schema.ts';
import type { User } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import { policyOf } from '../../core/directory/policies.ts';
import { activityOf, isoTime } from '../../core/directory/user-activity.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { simulationOf } from '../../core/sandbox/simulation.ts';
import type { Facts, HookDevice } from './hook-context.ts';
import { stableUuid } from './store.ts';

const FACTOR_IDS = { [AUTHENTICATOR]: 1, [SMS]: 2, [PROTECT]: 3 };

export interface Attempt {
  identifier: string;
  /** The app that began the sign-in. */
  appId?: number;
}

export function gatherFacts(
  context: TenantContext,
  { identifier, appId }: Attempt,
  user: User | undefined,
): Facts {
  const { tenant, request } = context;
  const app = directory.apps.get(context, appId);
  const userAgent = request.headers.get('user-agent') ?? '';
  return {
    ...simulationOf(context),
    user: {
      user_identifier: identifier,
      policy_id: policyOf(tenant, user).id,
      id: user?.id ?? null,
      last_login_success: isoTime(user && activityOf(context, user.id).lastLoginAt),
    },
    device: { user_agent: userAgent, is_mobile: /Mobi|Android|iPhone|iPad/.test(userAgent) },
    mfa_devices: user ? devicesOf(context, user) : [],
    app: app ? { id: app.id, uuid: stableUuid(context, `app ${app.id}`), name: app.name } : null,
    correlation_id: crypto.randomUUID(),
    request_id: crypto.randomUUID(),
  };
}

function devicesOf(context: TenantContext, user: User): HookDevice[] {
  const { createdAt, deviceUsedAt } = activityOf(context, user.id);
  return user.mfa_devices.map(({ id, type }, index) => ({
    auth_factor_id: FACTOR_IDS[type],
    device_id: id,
    user_display_name: type,
    type_display_name: type,
    auth_factor_name: type,
    default: index === 0,
    last_used_at: isoTime(deviceUsedAt[id]),
    created_at: new Date(createdAt).toISOString(),
  }));
}
