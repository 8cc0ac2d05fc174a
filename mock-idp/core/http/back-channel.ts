import { messageOf, quote, Refusal } from '../../formats/refusal.ts';
import { hostsOf } from '../directory/hosts.ts';
import { OUTSIDE, recordStep, type Step } from '../sandbox/trace.ts';
import type { Context } from './context.ts';
import { isInside } from './locate.ts';
import { followRedirects } from './follow-redirects.ts';
import { bufferReply } from './outside-reply.ts';

/** The party of the mock that makes a back-channel call. */
export type Caller = Pick<Context, 'party' | 'sandbox' | 'root' | 'step' | 'guard'>;

const TIMEOUT_MS = 10_000;
const MAX_RECORDED_ANSWER = 100_000;

/** A call to another party of the mock stays in the process, and in the caller's sandbox. */
export async function callBackChannel(
  context: Context,
  target: string,
  init: RequestInit | undefined,
  callInside: (request: Request) => Promise<Response>,
): Promise<Response> {
  const call = (url: string, options?: RequestInit): Promise<Response> =>
    isInside(context, new URL(url))
      ? callInside(new Request(url, options))
      : callOutside(context, url, options);
  // An outside party may redirect to one of the mock's hosts, and `fetch` would follow it to the real one.
  const mayLeadBack =
    (init?.redirect ?? 'follow') === 'follow' && hostsOf(context.runtime.world).hosts.length > 0;
  try {
    if (mayLeadBack && !isInside(context, new URL(target))) return await followRedirects(call, target, init);
    return await call(target, init);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal({
      reason: 'party-unreachable',
      status: 424,
      title: 'Another party did not answer',
      cause: `${context.brand.name} could not reach ${quote(target)}: ${reasonOf(error)}.`,
      fix: 'Check that it is running, and that the config has its URL right.',
    });
  }
}

/** A name with several addresses, such as localhost, fails with one error for each and no message of its own. */
function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ');
  return error instanceof Error && error.cause ? reasonOf(error.cause) : messageOf(error);
}

/** No route of the mock sees an outside call, so this function records it in the trace, even if it fails. */
async function callOutside(context: Context, target: string, init?: RequestInit): Promise<Response> {
  const { trace, clockOffsetMs } = context.sandbox;
  const request = new Request(target, { signal: AbortSignal.timeout(TIMEOUT_MS), ...init });
  const step: Step = {
    id: ++trace.count,
    at: context.runtime.now() + clockOffsetMs,
    channel: 'back',
    from: context.party,
    to: OUTSIDE,
    during: context.step.id,
    method: request.method,
    url: request.url,
    received:
      typeof init?.body === 'string' || init?.body instanceof URLSearchParams ? String(init.body) : '',
    status: 0,
    notes: [],
  };
  try {
    const response = await context.runtime.fetch(request);
    // A service worker hides a redirect behind status 0.
    step.status = response.type === 'opaqueredirect' ? 302 : response.status;
    const whole = await bufferReply(response, target, context.guard?.maxAnswerMb);
    step.sent = await jsonText(whole);
    return whole;
  } finally {
    context.guard?.amend(step);
    recordStep(trace, step);
  }
}

async function jsonText(response: Response): Promise<string | undefined> {
  if (!/\bjson\b/.test(response.headers.get('content-type') ?? '')) return undefined;
  const text = await response.clone().text();
  return text.length <= MAX_RECORDED_ANSWER ? text : undefined;
}
