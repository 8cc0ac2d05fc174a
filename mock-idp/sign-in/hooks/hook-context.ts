// The object that a pre-authentication hook is called with.
import type { ContextVersion, HookOptions } from '../../config/hook-schema.ts';
import type { Simulation } from '../../core/sandbox/simulation.ts';

export interface HookDevice {
  auth_factor_id: number;
  device_id: number;
  user_display_name: string;
  type_display_name: string;
  auth_factor_name: string;
  default: boolean;
  last_used_at: string | null;
  created_at: string;
}

/** Everything that any version of the context can hold. */
export interface Facts extends Simulation {
  user: { user_identifier: string; policy_id: number; id: number | null; last_login_success: string | null };
  device: { user_agent: string; is_mobile: boolean };
  mfa_devices: HookDevice[];
  app: { id: number; uuid: string; name: string } | null;
  correlation_id: string;
  request_id: string;
}

export function hookContext(
  facts: Facts,
  version: ContextVersion,
  options: HookOptions,
): Record<string, unknown> {
  const { user, device, location, risk, mfa_devices, app, correlation_id, request_id } = facts;
  const first = version === '1.0.0';
  return {
    user: first ? { user_identifier: user.user_identifier, policy_id: user.policy_id } : user,
    device,
    ...(options.location_enabled && { location }),
    ...(options.risk_enabled && { risk }),
    ...(!first && options.mfa_device_info_enabled && { mfa_devices }),
    ...(!first && { app }),
    correlation_id,
    request_id,
  };
}
