// The audit's own calls, which check and clean up. They belong to no task, and a wrong answer is a result.
import { WrongAnswer } from '../../api/scim/connection.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { callGuarded } from '../../core/http/guarded-call.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { ScimAnswer } from './answers.ts';
import type { ScimAudit } from './state.ts';

const MAX_RETRIES = 3;
const MAX_WAIT_SECONDS = 10;

export async function callServer(
  audit: ScimAudit,
  method: 'GET' | 'DELETE',
  path: string,
  retries = 0,
): Promise<ScimAnswer> {
  const { context, app, scim } = audit;
  const label = method === 'GET' ? 'Audit: check' : 'Audit: clean up';
  const headers = new Headers({ accept: 'application/json', 'content-type': 'application/json' });
  if (scim.token) headers.set('authorization', `Bearer ${scim.token}`);
  for (const [name, value] of Object.entries(scim.headers)) headers.set(name, value);
  const url = absoluteUrl(context, scim.url).replace(/\/+$/, '') + path;
  try {
    const answer = await callGuarded(context, { method, url, headers, label, app: app.name });
    if (answer.status === 429 && retries < MAX_RETRIES) {
      const seconds = Number(answer.headers.get('retry-after') ?? NaN);
      await context.runtime.closing.wait(1000 * (seconds >= 0 ? Math.min(seconds, MAX_WAIT_SECONDS) : 1));
      return await callServer(audit, method, path, retries + 1);
    }
    const { message } = new WrongAnswer({ label, method, path }, answer);
    return { status: answer.status, body: parseJson(answer.text), words: message };
  } catch (error) {
    if (error instanceof Refusal) return { status: 0, words: error.cause };
    throw error;
  }
}
