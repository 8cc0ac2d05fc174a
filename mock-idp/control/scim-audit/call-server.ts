// The audit's own calls, which check and clean up. They belong to no task, so a wrong answer is returned, not thrown.
import { describeAnswer, requestWithRetries } from '../../api/scim/request.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { ScimAnswer } from './answers.ts';
import type { ScimAudit } from './state.ts';

export async function callServer(
  { context, app, scim }: ScimAudit,
  method: 'GET' | 'DELETE',
  path: string,
): Promise<ScimAnswer> {
  const call = { label: method === 'GET' ? 'Audit: check' : 'Audit: clean up', method, path };
  try {
    const answer = await requestWithRetries(() => ({ context, app: app.name, scim }), call);
    return { status: answer.status, body: parseJson(answer.text), message: describeAnswer(call, answer) };
  } catch (error) {
    if (error instanceof Refusal) return { status: 0, message: error.cause };
    throw error;
  }
}
