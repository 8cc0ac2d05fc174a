// OneLogin Protect's push. A push is stored inside its sign-in attempt, so it cannot approve another attempt, and it
// ends when that attempt ends.
import type { MfaDevice } from '../config/mfa-device-schema.ts';
import type { User } from '../config/schema.ts';
import type { Held } from '../core/directory/standing.ts';
import type { TenantView } from '../core/directory/tenant-view.ts';
import { recordDeviceUse } from '../core/directory/user-activity.ts';
import type { TenantContext } from '../core/http/context.ts';
import { Refusal } from '../formats/refusal.ts';
import { requireDevice } from './factors.ts';
import { checkStatus, LoginRefusal } from './rules.ts';
import { failedSignIn } from './sign-in-events.ts';

/** OneLogin's AWS client waits this long for an answer, and saml2aws waits a minute. */
const PUSH_SECONDS = 90;

export interface SentPush {
  deviceId: number;
  sentAt: number;
  /** The id of the request that sent it, which orders the pushes of one millisecond. */
  stepId: number;
  answer?: 'approve' | 'deny';
}

/** A sign-in, on a page or by the API, that has passed the password and waits for a second factor. */
export interface MfaAttempt extends Held {
  push?: SentPush;
}

/** The new push replaces any earlier push of the attempt. */
export function sendPush(context: TenantContext, attempt: MfaAttempt, user: User, device: MfaDevice): void {
  checkStatus(context, user);
  attempt.push = { deviceId: device.id, sentAt: context.now, stepId: context.step.id };
}

export function isPending({ now }: TenantView, push: SentPush | undefined): boolean {
  return push !== undefined && !push.answer && now < push.sentAt + PUSH_SECONDS * 1000;
}

/** Reads the push's answer, and spends the push unless it is pending. A denial and a timeout are thrown. */
export function collectPush(view: TenantView, attempt: MfaAttempt, user: User): 'approved' | 'pending' {
  const { push } = attempt;
  if (!push) throw noPushSent();
  if (isPending(view, push)) return 'pending';
  attempt.push = undefined;
  checkStatus(view, user);
  if (push.answer !== 'approve') throw failedSignIn(view, user, pushFailure(push));
  recordDeviceUse(view, user.id, requireDevice(user, push.deviceId).id);
  return 'approved';
}

function pushFailure({ answer }: SentPush): LoginRefusal {
  const fix = 'Send a new push, or give a code.';
  if (answer) return new LoginRefusal('push-denied', 'The push was denied.', fix);
  return new LoginRefusal('push-timed-out', `The push had no answer within ${PUSH_SECONDS} seconds.`, fix);
}

export function noPushSent(): Refusal {
  return new Refusal({
    reason: 'no-push-sent',
    title: 'No push is waiting',
    cause: 'This sign-in has sent no push to the device, or the push has ended.',
    fix: 'Send a push first. In the API, that is a call without do_not_notify.',
  });
}
