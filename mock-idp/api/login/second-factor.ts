// The MFA step of the login and SAML assertion calls, which a state token ties to its password step.
import * as z from 'zod';
import { type MfaDevice, PROTECT, SMS } from '../../config/mfa-device-schema.ts';
import type { User } from '../../config/schema.ts';
import { heldBy } from '../../core/directory/standing.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { reachedBase } from '../../core/http/reached-base.ts';
import { withMark } from '../../core/sandbox/sandbox-mark.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { randomHex } from '../../formats/random.ts';
import { Refusal } from '../../formats/refusal.ts';
import { checkOtp, currentOtp, requireDevice, requiredDevices, sendSms } from '../../sign-in/factors.ts';
import { collectPush, type MfaAttempt, noPushSent, sendPush } from '../../sign-in/push.ts';
import { requireHolder } from '../../sign-in/rules.ts';

export const MFA_REQUIRED = 'MFA is required for this user';
const SMS_PENDING = 'SMS token sent to your mobile device. Authentication pending.';
const PUSH_PENDING = 'Authentication pending on OL Protect';

const STATE_SECONDS = 120;

/** Each API has its own table, so that a state token from one API does not work in the other. */
const TABLES = { login: 'api-login-states', saml: 'api-saml-states' };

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

/** The factor has not passed yet. `pending` is OneLogin's message. */
export interface Pending {
  pending: string;
}

export interface SecondFactor<T> {
  /** Starts the MFA step. It returns undefined if the user's policy requires no second factor. */
  challenge(context: TenantContext, login: Challenged<T>, callbackPath: string): Challenge | undefined;
  find(context: TenantContext, request: FactorRequest): Challenged<T>;
  /** A right code or an approved push uses the state token up. A refusal leaves it for another try. */
  verify(context: TenantContext, user: User, request: FactorRequest): Pending | undefined;
}

export function defineSecondFactor<T>(
  api: keyof typeof TABLES,
  nameOf: (device: MfaDevice) => string,
): SecondFactor<T> {
  const states = defineTable<MfaAttempt & { purpose: T }>(TABLES[api], STATE_SECONDS);
  function requireState(context: TenantContext, request: FactorRequest): MfaAttempt & { purpose: T } {
    const state = states.get(context, request.state_token);
    if (state) return state;
    throw invalidStateToken(`It was used, is over ${STATE_SECONDS} seconds old, or is not from this API.`);
  }
  return {
    challenge(context, { user, purpose }, callbackPath) {
      const devices = requiredDevices(context, user);
      if (devices.length === 0) return undefined;
      const token = withMark(context, randomHex(40));
      states.put(context, token, { ...heldBy(context, user.id), purpose });
      return {
        callback_url: reachedBase(context) + callbackPath,
        user: userSummary(user),
        devices: devices.map((device) => ({ device_type: nameOf(device), device_id: device.id })),
        state_token: token,
      };
    },
    find(context, request) {
      const state = requireState(context, request);
      return { user: requireHolder(context, state, invalidStateToken), purpose: state.purpose };
    },
    verify(context, user, request) {
      const device = requireDevice(user, request.device_id);
      if (request.otp_token) checkOtp(context, user, device, request.otp_token);
      else if (device.type !== PROTECT) return awaitCode(context, user, device, request);
      else if (awaitPush(context, requireState(context, request), user, device, request) === 'pending')
        return { pending: PUSH_PENDING };
      states.take(context, request.state_token);
      return undefined;
    },
  };
}

export function apiMfaAttempts(context: TenantContext): MfaAttempt[] {
  return Object.values(TABLES).flatMap((name) => defineTable<MfaAttempt>(name).values(context));
}

/** The call that sends a push is always pending, which saml2aws relies on: it ignores that call's answer. */
function awaitPush(
  context: TenantContext,
  attempt: MfaAttempt,
  user: User,
  device: MfaDevice,
  { do_not_notify }: FactorRequest,
): 'approved' | 'pending' {
  const push = attempt.push?.deviceId === device.id ? attempt.push : undefined;
  // A client that polls without do_not_notify sends a push each time, and must still learn of the answer.
  if (!do_not_notify && !push?.answer) sendPush(context, attempt, user, device);
  else if (!push) throw noPushSent();
  return collectPush(context, attempt, user);
}

function awaitCode(context: TenantContext, user: User, device: MfaDevice, request: FactorRequest): Pending {
  if (device.type !== SMS) {
    const cause = `The request has no otp_token, and ${device.type} has no code to send.`;
    throw new Refusal({
      reason: 'api-missing-otp',
      title: 'OTP token blank',
      cause,
      fix: 'Send the code that the app shows.',
    });
  }
  // OneLogin's AWS client asks for its SMS with do_not_notify. Such a call repeats a code that is waiting, so
  // that a client which polls does not end the code that its user is typing.
  sendSms(context, user, device, request.do_not_notify ? currentOtp(context, user, device) : undefined);
  return { pending: SMS_PENDING };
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
