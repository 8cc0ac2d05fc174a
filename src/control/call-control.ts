import type { ControlError } from '../../mock-idp/control/types.ts';
import { siteUrl } from '../ui/site-url.ts';

export type Answer<T> = { status: 'ok'; value: T } | { status: 'failed'; failure: ControlError };

/** The `reason` of a failure in which the mock gave no answer. */
export const NO_ANSWER = 'no-answer';

/** One call to the mock's control API, such as `callControl<Sms[]>('/inbox')`. It never rejects. */
export function callControl<T>(
  path: string,
  method = 'GET',
  input?: object,
  sandbox?: string,
): Promise<Answer<T>> {
  const headers = sandbox ? { 'Launchpath-Sandbox': encodeURIComponent(sandbox) } : undefined;
  return callMock(`_mock${path}`, { method, headers, body: input && JSON.stringify(input) });
}

/** Calls any path under the mock's root that answers in JSON. It never rejects. */
export async function callMock<T>(path: string, init: RequestInit): Promise<Answer<T>> {
  const url = siteUrl() + path;
  try {
    const response = await fetch(url, init);
    const body = response.status === 204 ? null : await response.json();
    return response.ok ? { status: 'ok', value: body } : { status: 'failed', failure: body };
  } catch {
    const failure = {
      error: 'The mock did not answer',
      reason: NO_ANSWER,
      cause: `${url} could not be reached, or gave no JSON.`,
      fix: 'Check that the mock is running, then try again.',
    };
    return { status: 'failed', failure };
  }
}
