import { oneLine, type Refusal } from '../../formats/refusal.ts';
import { refusalPage } from '../pages/refusal-page.ts';
import type { Context } from './context.ts';
import { json } from './replies.ts';

/** Explains a refusal in the trace and the terminal. Call it yourself if you answer without throwing. */
export function reportRefusal(context: Context, { reason, title, cause, fix, code }: Refusal): void {
  context.step.notes.push({ kind: 'refusal', reason, title, cause, fix, code });
  const line = `${context.request.method} ${context.url.pathname} refused. ${title}: ${cause} ${fix ?? ''}`;
  context.runtime.log(oneLine(line.trim()));
}

/** Reports a problem that did not stop the request, in the trace and the terminal. */
export function warn({ step, runtime }: Context, text: string): void {
  step.notes.push({ kind: 'warning', text });
  runtime.log(oneLine(text));
}

export function wantsPage({ request }: Context): boolean {
  return request.headers.get('accept')?.includes('text/html') ?? false;
}

/** Writes a refusal as the mock's own JSON, for routes whose protocol has no error format. */
export function refusalJson(context: Context, { status, reason, title, cause, fix }: Refusal): Response {
  return json(context, { error: title, reason, cause, fix }, status);
}

export function refusalPageOrJson(context: Context, refusal: Refusal): Response {
  return wantsPage(context) ? refusalPage(context, refusal) : refusalJson(context, refusal);
}
