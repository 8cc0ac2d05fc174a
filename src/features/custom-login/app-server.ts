// This page's calls to its app server, and to the mock for the demo's security codes and pushes.
import { type Answer, callControl, callMock } from '../../control/call-control.ts';
import { type Challenge, type Reply, replySchema } from './messages.ts';
import { lastStepId, refusalReasonAfter } from './refusal-reason.ts';

export function logIn(username: string, password: string): Promise<Answer<Reply>> {
  return post('login', { username_or_email: username, password });
}

/** Without `otp`, this asks the API to send a code or a push to the device. */
export function verifyFactor(challenge: Challenge, deviceId: number, otp?: string): Promise<Answer<Reply>> {
  return post('verify', { state_token: challenge.state_token, device_id: String(deviceId), otp_token: otp });
}

export function pollPush({ state_token }: Challenge, deviceId: number): Promise<Answer<Reply>> {
  return post('verify', { state_token, device_id: String(deviceId), do_not_notify: true });
}

export function answerPush({ tenant, user }: Challenge, answer: 'approve' | 'deny'): Promise<Answer<null>> {
  return callControl('/pushes', 'POST', { tenant, user: user.username, answer });
}

export function currentCode(
  { tenant, user }: Challenge,
  deviceId: number,
): Promise<Answer<{ code: string }>> {
  const query = new URLSearchParams({ tenant, user: user.username, device: String(deviceId) });
  return callControl(`/otp?${query}`);
}

async function post(action: string, body: object): Promise<Answer<Reply>> {
  const path = `sp/custom-login/${action}`;
  const headers = { 'Content-Type': 'application/json' };
  const before = await lastStepId();
  const answer = await callMock(path, { method: 'POST', headers, body: JSON.stringify(body) });
  if (answer.status === 'failed') return answer;
  const { data: value } = replySchema.safeParse(answer.value);
  if (value?.outcome.kind === 'refused') value.outcome.reason = await refusalReasonAfter(before);
  if (value) return { status: 'ok', value };
  const cause = `${path} answered with a body that this page cannot read.`;
  return { status: 'failed', failure: { error: 'The server gave an unexpected answer', cause } };
}
