// Step 5: the browser itself takes the session token to the tenant, so that the browser gets the session cookie.
import type { Authenticated, Call } from './messages.ts';

const MASK = '••••••••';

export async function postByCors({ session_url: url, session_token }: Authenticated): Promise<Call> {
  const headers = { 'Content-Type': 'application/json' };
  const init = { method: 'POST', headers, body: JSON.stringify({ session_token }) };
  // From another origin, a refusal reaches a script only as a network error.
  const response = await fetch(url, { ...init, credentials: 'include' }).catch(() => undefined);
  const body = JSON.stringify({ session_token: MASK }, null, 2);
  return { step: '5', method: 'POST', url, headers, body, status: response?.status };
}

export function formPostCall({ session_url: url }: Authenticated): Call {
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  return { step: '5', method: 'POST', url, headers, body: `session_token=${MASK}` };
}
