import * as z from 'zod';
import { apiMfaAttempts } from '../api/login/second-factor.ts';
import type { User } from '../config/schema.ts';
import { standingOf } from '../core/directory/standing.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { readInbox } from '../core/sandbox/inbox.ts';
import { Refusal } from '../formats/refusal.ts';
import { currentOtp, requireDevice } from '../sign-in/factors.ts';
import { isPending, type SentPush } from '../sign-in/push.ts';
import { pageMfaAttempts } from '../sign-in/sign-ins.ts';
import { asTenant, forUser, inTenant, requireUser } from './input.ts';
import type { Push } from './types.ts';

const otpQuery = inTenant.extend({
  user: z.string(),
  device: z.string().optional(),
});

const pushAnswer = forUser.extend({ answer: z.enum(['approve', 'deny']) });

function otp(control: Context): Response {
  const query = readInput(control, otpQuery);
  const context = asTenant(control, query.tenant);
  const user = requireUser(context, query.user);
  for (const device of query.device ? [requireDevice(user, query.device)] : user.mfa_devices) {
    const code = currentOtp(context, user, device);
    if (code) return json(context, { code, device_id: device.id, device_type: device.type });
  }
  const cause = `${user.username} has no authenticator there, and no SMS code is waiting.`;
  throw new Refusal({ status: 404, reason: 'no-security-code', title: 'No code', cause });
}

/** Oldest first. */
function pendingPushes(context: TenantContext): { user: User; push: SentPush }[] {
  return [...pageMfaAttempts(context), ...apiMfaAttempts(context)]
    .flatMap((attempt) => {
      const { push } = attempt;
      const user = isPending(context, push) && standingOf(context, attempt).user;
      return push && user ? [{ user, push }] : [];
    })
    .sort((a, b) => a.push.sentAt - b.push.sentAt || a.push.stepId - b.push.stepId);
}

function listPushes(control: Context): Response {
  const context = asTenant(control, readInput(control, inTenant).tenant);
  const pushes = pendingPushes(context).map(({ user, push }): Push => ({
    user: user.username,
    device_id: push.deviceId,
    sent_at: new Date(push.sentAt).toISOString(),
  }));
  return json(context, pushes);
}

/** Answers only the user's newest push, so that one approval never passes two sign-ins. */
function answerPush(control: Context): Response {
  const input = readInput(control, pushAnswer);
  const context = asTenant(control, input.tenant);
  const { id, username } = requireUser(context, input.user);
  const newest = pendingPushes(context).findLast(({ user }) => user.id === id);
  if (!newest) {
    throw new Refusal({
      status: 404,
      reason: 'no-pending-push',
      title: 'No pending push',
      cause: `${username} has no push that waits for an answer at ${context.tenant.name}. None was sent, or it was answered, or it timed out.`,
      fix: 'Wait until GET /pushes lists the push, and then answer it.',
    });
  }
  newest.push.answer = input.answer;
  return reply(context, 204, null);
}

export const mfaRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/inbox', resolve: (context) => json(context, readInbox(context)) },
  { methods: ['GET'], path: '/otp', resolve: otp },
  { methods: ['GET'], path: '/pushes', resolve: listPushes },
  { methods: ['POST'], path: '/pushes', resolve: answerPush },
];
