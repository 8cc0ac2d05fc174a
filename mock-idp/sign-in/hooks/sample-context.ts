import type { ContextVersion } from '../../config/hook-schema.ts';
import { DEFAULT_SIMULATION } from '../../core/sandbox/simulation.ts';
import { type Facts, hookContext } from './hook-context.ts';

const SAMPLE: Facts = {
  ...DEFAULT_SIMULATION,
  user: {
    user_identifier: 'local.user',
    policy_id: 1,
    id: 101,
    last_login_success: '2025-01-01T00:00:00.000Z',
  },
  device: { user_agent: 'Mozilla/5.0 (X11; Linux x86_64)', is_mobile: false },
  mfa_devices: [],
  app: null,
  correlation_id: '00000000-0000-4000-8000-000000000001',
  request_id: '00000000-0000-4000-8000-000000000002',
};

/** A desktop sign-in of the demo world's `local.user`, with every option on. */
export function sampleContext(version: ContextVersion): Record<string, unknown> {
  return hookContext(SAMPLE, version, {
    risk_enabled: true,
    location_enabled: true,
    mfa_device_info_enabled: true,
  });
}
