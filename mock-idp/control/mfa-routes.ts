import * as z from 'zod';
import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { readInbox } from '../core/sandbox/inbox.ts';
import { Refusal } from '../formats/refusal.ts';
import { currentOtp, requireDevice } from '../sign-in/factors.ts';
import { asTenant, inTenant, requireUser } from './input.ts';

const otpQuery = inTenant.extend({
  user: z.string(),
  device: z.string().optional(),
});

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

export const mfaRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/inbox', resolve: (context) => json(context, readInbox(context)) },
  { methods: ['GET'], path: '/otp', resolve: otp },
];
