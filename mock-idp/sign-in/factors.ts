// Second factors: real TOTP, and SMS codes that go to the mock's inbox.
import { Secret, TOTP } from 'otpauth';
import { type MfaDevice, SMS } from '../config/mfa-device-schema.ts';
import type { Policy } from '../config/policy-schema.ts';
import type { User } from '../config/schema.ts';
import { policyOf } from '../core/directory/policies.ts';
import type { TenantView } from '../core/directory/tenant-view.ts';
import { recordDeviceUse } from '../core/directory/user-activity.ts';
import { deliverSms } from '../core/sandbox/inbox.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { randomDigits } from '../formats/random.ts';
import { quote, quoteAll } from '../formats/refusal.ts';
import { checkStatus, countFailure, LoginRefusal } from './rules.ts';
import { failedSignIn } from './sign-in-events.ts';

const SMS_SECONDS = 300;

const smsCodes = defineTable<string>('sms-codes', SMS_SECONDS);
/** The secrets that the mock makes for Protect devices which have none in the config. */
const generatedSecrets = defineTable<string>('protect-secrets');

/**
 * Returns the devices from which the user must choose a second factor. The list is empty if the policy
 * requires none.
 */
export function requiredDevices(
  view: TenantView,
  user: User,
  policy = policyOf(view.tenant, user),
): MfaDevice[] {
  if (!policy.mfa_required) return [];
  if (user.mfa_devices.length > 0) return user.mfa_devices;
  const refusal = new LoginRefusal(
    'no-factor',
    `The policy ${quote(policy.name)} requires a second factor, and ${user.username} has none.`,
    "Give the user mfa_devices, or let them enrol on the sign-in page: the policy's mfa_enrollment allows it.",
  );
  throw failedSignIn(view, user, refusal);
}

export function requireDevice(user: User, id: string | number): MfaDevice {
  const device = user.mfa_devices.find((each) => String(each.id) === String(id));
  if (device) return device;
  const known = quoteAll(user.mfa_devices.map((each) => each.id));
  throw new LoginRefusal(
    'unknown-factor',
    `${user.username} has no device ${quote(id)}. Their devices are: ${known}.`,
  );
}

/** Sends a code to the mock's inbox. It replaces any earlier code for the device. */
export function sendSms(view: TenantView, user: User, device: MfaDevice, code = randomDigits(6)): void {
  checkStatus(view, user);
  smsCodes.put(view, `${user.id} ${device.id}`, code);
  deliverSms(view, { to: user.phone ?? user.email, code });
}

/** The code that would pass now. An SMS device has none until one is sent. */
export function currentOtp(view: TenantView, user: User, device: MfaDevice): string | undefined {
  if (device.type === SMS) return smsCodes.get(view, `${user.id} ${device.id}`);
  return totpOf(view, user, device).generate({ timestamp: view.now });
}

export function checkOtp(
  view: TenantView,
  user: User,
  device: MfaDevice,
  otp: string,
  policy?: Policy,
): void {
  checkStatus(view, user);
  if (!accepts(view, user, device, otp.replace(/\s/g, ''))) {
    const sent = device.type !== SMS || currentOtp(view, user, device);
    const cause = sent
      ? `That is not the current code of ${device.type}.`
      : `No code is waiting: none was sent, or it was used, or it is over ${SMS_SECONDS / 60} minutes old.`;
    throw countFailure(view, user, new LoginRefusal('wrong-otp', cause), policy);
  }
  smsCodes.take(view, `${user.id} ${device.id}`);
  recordDeviceUse(view, user.id, device.id);
}

function accepts(view: TenantView, user: User, device: MfaDevice, token: string): boolean {
  if (!/^\d{6}$/.test(token)) return false;
  if (device.type === SMS) return token === currentOtp(view, user, device);
  // RFC 6238 §5.2: the previous and next codes also pass, to allow for slow typing and clock drift.
  return totpOf(view, user, device).validate({ token, timestamp: view.now, window: 1 }) !== null;
}

export function totpOf(view: TenantView, user: User, device: MfaDevice): TOTP {
  const secret = device.secret ?? generatedSecret(view, `${user.id} ${device.id}`);
  return new TOTP({ issuer: view.tenant.name, label: user.email, secret });
}

function generatedSecret(view: TenantView, key: string): string {
  const secret = generatedSecrets.get(view, key) ?? newTotpSecret();
  generatedSecrets.put(view, key, secret);
  return secret;
}

export function newTotpSecret(): string {
  return new Secret({ size: 20 }).base32;
}
