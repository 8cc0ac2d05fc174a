import { deviceName, SMS } from '../../config/mfa-device-schema.ts';
import type { User } from '../../config/schema.ts';

/** The `data` of Get Enrolled Authentication Factors. OneLogin's sample sets `needs_trigger` for SMS alone. */
export function otpDevices({ mfa_devices, phone }: User): object {
  const otp_devices = mfa_devices.map((device, index) => ({
    id: device.id,
    active: true,
    default: index === 0,
    auth_factor_name: deviceName(device),
    type_display_name: deviceName(device),
    user_display_name: deviceName(device),
    needs_trigger: device.type === SMS,
    ...(device.type === SMS && { phone_number: phone ?? null }),
  }));
  return { otp_devices };
}
