// What the app server answers.
import * as z from 'zod/mini';

export const SMS = 'OneLogin OTP SMS';
export const PROTECT = 'OneLogin Protect';

export const callSchema = z.object({
  step: z.string(),
  method: z.string(),
  url: z.string(),
  headers: z.record(z.string(), z.string()),
  body: z.optional(z.string()),
  /** Absent when the browser did not let this page read the answer. */
  status: z.optional(z.number()),
  answer: z.optional(z.string()),
});

const user = z.object({ username: z.string(), email: z.string() });

export const accountSchema = z.object({
  user,
  apps: z.array(z.object({ name: z.string(), url: z.string() })),
});

const challenge = z.object({
  kind: z.literal('mfa'),
  tenant: z.string(),
  user,
  state_token: z.string(),
  devices: z.array(z.object({ device_id: z.number(), device_type: z.string() })),
});

const authenticated = z.extend(accountSchema, {
  kind: z.literal('authenticated'),
  session_token: z.string(),
  session_url: z.string(),
  expires_at: z.string(),
});

export const replySchema = z.object({
  calls: z.array(callSchema),
  outcome: z.discriminatedUnion('kind', [
    challenge,
    authenticated,
    z.object({ kind: z.literal('pending'), message: z.string() }),
    z.object({
      kind: z.literal('refused'),
      code: z.number(),
      message: z.string(),
      reason: z.optional(z.string()),
    }),
  ]),
});

export type Call = z.infer<typeof callSchema>;
export type Account = z.infer<typeof accountSchema>;
export type Challenge = z.infer<typeof challenge>;
export type Authenticated = z.infer<typeof authenticated>;
export type Reply = z.infer<typeof replySchema>;
