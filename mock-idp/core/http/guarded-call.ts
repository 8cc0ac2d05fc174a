// A call that the mock makes on its own account, to a URL and with credentials that the config gives.
import { quote, Refusal } from '../../formats/refusal.ts';
import type { Step } from '../sandbox/trace.ts';
import type { Context } from './context.ts';
import { headerMasker } from './header-masker.ts';
import { unusableReply } from './outside-reply.ts';

export interface GuardedCall {
  method: string;
  /** A whole URL. `absoluteUrl` makes one from a URL of the config. */
  url: string;
  /** Every value but those of Accept and Content-Type counts as a secret. */
  headers: Headers | Record<string, string>;
  body?: string;
  /** What the trace calls the step. */
  label: string;
  /** The name of the app that is called, if it is an app. */
  app?: string;
}

export interface GuardedAnswer {
  status: number;
  ok: boolean;
  headers: Headers;
  /** The body as it came. Pass any part of it through `mask` before it is shown or logged. */
  text: string;
  mask(text: string): string;
}

export const CALL_TIMEOUT_MS = 10_000;
const MAX_ANSWER_MB = 5;

/**
 * Follows no redirect, bounds the time and the answer's size, and keeps the headers' values out of the trace.
 * It throws a `Refusal`, whose `cause` is safe to show, for a redirect and where there is no whole answer.
 */
export async function callGuarded(context: Context, call: GuardedCall): Promise<GuardedAnswer> {
  const { method, url, body, label, app } = call;
  const headers = new Headers(call.headers);
  const { mask, maskJson } = headerMasker(headers);
  const amend = (step: Step): void => {
    // The call outlives the request that caused it, so it is no part of that request's step.
    Object.assign(step, { route: { label }, app, during: undefined, authorization: undefined });
    step.sent &&= maskJson(step.sent);
    step.notes = step.notes.map((note) =>
      note.kind === 'refusal' ? { ...note, cause: mask(note.cause) } : note,
    );
  };
  const caller = { ...context, guard: { amend, maxAnswerMb: MAX_ANSWER_MB } };
  const response = await withDeadline(context, url, (signal) =>
    context.fetchAs(caller, url, { method, headers, body, redirect: 'manual', signal }),
  );
  const { status, ok } = response;
  // A service worker hides a redirect behind status 0.
  if (status === 0 || (status >= 300 && status < 400)) {
    const location = response.headers.get('location');
    const target = location ? ` to ${quote(mask(location))}` : '';
    throw unusableReply(
      `${quote(url)} answered ${status || 302}, a redirect${target}, which is not followed.`,
    );
  }
  return { status, ok, headers: response.headers, text: await response.text(), mask };
}

/** Also ends a call to another party of the mock, which does not watch the signal. */
async function withDeadline(
  { runtime }: Context,
  url: string,
  send: (signal: AbortSignal) => Promise<Response>,
): Promise<Response> {
  const controller = new AbortController();
  const { signal } = controller;
  const end = (reason: string, cause: string) => (): void =>
    controller.abort(new Refusal({ reason, status: 424, title: 'Another party did not answer', cause }));
  const stop = end('mock-closed', `The mock was closed before ${quote(url)} answered.`);
  const timer = setTimeout(
    end('party-timed-out', `${quote(url)} gave no whole answer within ${CALL_TIMEOUT_MS / 1000} seconds.`),
    CALL_TIMEOUT_MS,
  );
  const forget = runtime.closing.onClose(stop);
  try {
    signal.throwIfAborted();
    return await new Promise<Response>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      send(signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    forget();
  }
}
