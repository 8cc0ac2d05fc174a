// The MFA step of the login and SAML assertion calls, which a state token ties to its password step.
import * as z from 'zod';
import { type MfaDevice, SMS } from '../../config/mfa-device-schema.ts';
import type { User } from '../../config/schema.ts';
import { type Held, heldBy } from '../../core/directory/standing.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { reachedBase } from '../../core/http/reached-base.ts';
import { withMark } from '../../core/sandbox/sandbox-mark.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { randomHex } from '../../formats/random.ts';
import { Refusal } from '../../formats/refusal.ts';
import { checkOtp, requireDevice, requiredDevices, sendSms } from '../../sign-in/factors.ts';
import { requireHolder } from '../../sign-in/rules.ts';

export const MFA_REQUIRED = 'MFA is required for this user';
export const SMS_PENDING = 'SMS token sent to your mobile device. Authentication pending.';

const STATE_SECONDS = 120;

/** The API gives ids as numbers and documents them as strings, so clients send either. */
export const idSchema = z.union([z.string().min(1), z.int()]).transform(String);

export const factorSchema = z.object({
  device_id: idSchema,
  state_token: z.string().min(1),
  otp_token: z.string().nullish(),
  do_not_notify: z.boolean().nullish(),
});

type FactorRequest = z.output<typeof factorSchema>;

export interface Challenge {
  callback_url: string;
  user: object;
  devices: { device_type: string; device_id: number }[];
  state_token: string;
}

export interface Challenged<T> {
  user: User;
  /** What the password step asked for. */
  purpose: T;
}

export interface SecondFactor<T> {
  /** Starts the MFA step. It returns undefined if the user's policy requires no second factor. */
  challenge(context: TenantContext, login: Challenged<T>, callbackPath: string): Challenge | undefined;
  find(context: TenantContext, request: FactorRequest): Challenged<T>;
  /** A right code uses the state token up; a wrong one leaves it for another try. */
  verify(context: TenantContext, user: User, request: FactorRequest): 'verified' | 'pending';
}

/** Each API has its own table, so that a state token from one API does not work in the other. */
export function defineSecondFactor<T>(name: string): SecondFactor<T> {
  const states = defineTable<Held & { purpose: T }>(name, STATE_SECONDS);
  return {
    challenge(context, { user, purpose }, callbackPath) {
      const devices = requiredDevices(context, user);
      if (devices.length === 0) return undefined;
      const token = withMark(context, randomHex(40));
      states.put(context, token, { ...heldBy(context, user.id), purpose });
      return {
        callback_url: reachedBase(context) + callbackPath,
        user: userSummary(user),
        devices: devices.map(({ type, id }) => ({ device_type: type, device_id: id })),
        state_token: token,
      };
    },
    find(context, request) {
      const state = states.get(context, request.state_token);
      if (state) return { user: requireHolder(context, state, invalidStateToken), purpose: state.purpose };
      throw invalidStateToken(`It was used, is over ${STATE_SECONDS} seconds old, or is not from this API.`);
    },
    verify(context, user, request) {
      const device = requireDevice(user, request.device_id);
      if (!request.otp_token) return awaitCode(context, user, device, request);
      checkOtp(context, user, device, request.otp_token);
      states.take(context, request.state_token);
      return 'verified';
    },
  };
}

function awaitCode(context: TenantContext, user: User, device: MfaDevice, request: FactorRequest): 'pending' {
  if (device.type !== SMS) {
    const cause = `The request has no otp_token, and ${device.type} has no code to send.`;
    throw new Refusal({
      reason: 'api-missing-otp',
      title: 'OTP token blank',
      cause,
      fix: 'Send the code that the app shows.',
    });
  }
  if (!request.do_not_notify) sendSms(context, user, device);
  return 'pending';
}

export function invalidStateToken(cause: string): Refusal {
  const fix = 'Send the password again for a new one.';
  return new Refusal({
    reason: 'api-invalid-state-token',
    title: 'State token is invalid or expired',
    cause,
    fix,
  });
}

export function userSummary({ id, username, email, firstname, lastname }: User): object {
  return { username, email, firstname: firstname ?? null, lastname: lastname ?? null, id };
}
