// This page's calls to its app server, and to the mock for the demo's codes.
import * as z from 'zod/mini';
import { siteUrl } from '../../ui/site-url.ts';
import type { Failure } from './failures.ts';
import { type Challenge, type Reply, replySchema } from './messages.ts';

export type Result<T> = { value: T } | { failure: Failure };

const refusalSchema = z.object({ error: z.string(), cause: z.string(), fix: z.optional(z.string()) });

export function logIn(username: string, password: string): Promise<Result<Reply>> {
  return post('login', { username_or_email: username, password });
}

/** Without a code, this has one sent. */
export function verifyFactor(challenge: Challenge, deviceId: number, otp?: string): Promise<Result<Reply>> {
  return post('verify', { state_token: challenge.state_token, device_id: String(deviceId), otp_token: otp });
}

export function currentCode(
  { tenant, user }: Challenge,
  deviceId: number,
): Promise<Result<{ code: string }>> {
  const query = new URLSearchParams({ tenant, user: user.username, device: String(deviceId) });
  return ask(`_mock/otp?${query}`, z.object({ code: z.string() }));
}

function post(action: string, body: object): Promise<Result<Reply>> {
  const init = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  };
  return ask(`sp/custom-login/${action}`, replySchema, init);
}

async function ask<T>(path: string, schema: z.ZodMiniType<T>, init?: RequestInit): Promise<Result<T>> {
  const url = siteUrl() + path;
  const response = await fetch(url, init).catch(() => undefined);
  if (!response) {
    const message = `${url} could not be reached. Check that the mock is running, then try again.`;
    return { failure: { title: 'The server did not answer', message } };
  }
  const body: unknown = await response.json().catch(() => undefined);
  const parsed = schema.safeParse(body);
  if (parsed.success) return { value: parsed.data };
  const { data: refusal } = refusalSchema.safeParse(body);
  if (refusal) return { failure: { title: refusal.error, message: `${refusal.cause} ${refusal.fix ?? ''}` } };
  const message = `${url} answered ${response.status}, with a body that this page cannot read.`;
  return { failure: { title: 'The server gave an unexpected answer', message } };
}
