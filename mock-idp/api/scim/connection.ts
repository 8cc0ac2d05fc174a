// One task's calls to an app's SCIM server, with OneLogin's headers and its retry on 429.
import * as z from 'zod';
import type { ScimSettings } from '../../config/scim-schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { callGuarded, type GuardedAnswer } from '../../core/http/guarded-call.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { oneLine, quote } from '../../formats/refusal.ts';
import { senderFor } from '../outgoing/sender.ts';
import { shorten } from './shorten.ts';
import type { Task } from './task.ts';
import { isQueued } from './tasks.ts';

const MAX_RETRIES = 3;
const MAX_WAIT_SECONDS = 10;

export interface Call {
  label: string;
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** The path and query under the base URL, already encoded. */
  path: string;
  body?: object;
}

/** An answer that fails its task. */
export class WrongAnswer extends Error {
  readonly status: number;
  /** Whether the body is a SCIM error, and so comes from a SCIM server. RFC 7644 §3.12. */
  readonly isScimError: boolean;

  constructor({ method, path }: Call, { status, text, mask }: GuardedAnswer, remark = '') {
    const error = scimError.safeParse(parseJson(text)).data;
    const words = oneLine(mask(error?.detail || (JSON.stringify(parseJson(text)) ?? text))).trim();
    const shown = shorten(words);
    super(
      `${method} ${shorten(path)} answered ${status}${remark}${shown ? `: ${shown}` : ', with no body.'}`,
    );
    this.status = status;
    this.isScimError = Boolean(error?.detail ?? error?.schemas);
  }
}

const scimError = z.object({ detail: z.string().optional(), schemas: z.unknown().optional() });

export interface Connection {
  appId: number;
  scim: ScimSettings;
  /** The tenant as it stands now. It throws once the task has no place to go on. */
  view(): TenantContext;
  /** Makes a call whose answer has nothing to read. */
  send(call: Call): Promise<void>;
  /** `expected` ends the sentence "The answer is not …". */
  read<T>(call: Call, schema: z.ZodType<T>, expected: string): Promise<T>;
}

export function connect(cause: TenantContext, task: Task): Connection {
  const settings = (): { context: TenantContext; scim: ScimSettings } => {
    const context = senderFor(cause, cause.tenant.key);
    if (!context || !isQueued(context, task)) throw new Error('The task was dropped.');
    const scim = directory.apps.get(context, task.appId)?.scim;
    if (!scim) throw new Error('The app was removed, or has no "scim" any more.');
    return { context, scim };
  };
  const first = settings().scim;

  async function exchange(call: Call, retries = 0): Promise<GuardedAnswer> {
    const { context, scim } = settings();
    if (scim.url !== first.url)
      throw new Error(`The app's SCIM URL changed to ${quote(scim.url)} meanwhile.`);
    const answer = await callGuarded(context, {
      method: call.method,
      url: absoluteUrl(context, scim.url).replace(/\/+$/, '') + call.path,
      headers: headersOf(scim),
      body: call.body && JSON.stringify(call.body),
      label: `SCIM: ${call.label}`,
      app: task.app,
    });
    if (answer.ok) return answer;
    if (answer.status !== 429) throw new WrongAnswer(call, answer);
    if (retries === MAX_RETRIES) throw new WrongAnswer(call, answer, ` to all ${retries + 1} tries`);
    const seconds = secondsToWait(answer.headers.get('retry-after') ?? '', context.runtime.now());
    if (seconds > MAX_WAIT_SECONDS)
      throw new WrongAnswer(
        call,
        answer,
        `, with a Retry-After over the limit of ${MAX_WAIT_SECONDS} seconds`,
      );
    await context.runtime.closing.wait(seconds * 1000);
    return exchange(call, retries + 1);
  }

  return {
    appId: task.appId,
    scim: first,
    view: () => settings().context,
    async send(call) {
      const answer = await exchange(call);
      // Many web apps answer any unknown path with their start page.
      if (/^\s*</.test(answer.text)) throw new WrongAnswer(call, answer, ', but with a page');
    },
    async read(call, schema, expected) {
      const answer = await exchange(call);
      const parsed = schema.safeParse(parseJson(answer.text));
      if (parsed.success) return parsed.data;
      throw new WrongAnswer(call, answer, `, but not with ${expected}`);
    },
  };
}

/** OneLogin sends `application/json`, where RFC 7644 §3.1 has `application/scim+json`. */
function headersOf({ token, headers }: ScimSettings): Headers {
  const all = new Headers({ accept: 'application/json', 'content-type': 'application/json' });
  if (token) all.set('authorization', `Bearer ${token}`);
  for (const [name, value] of Object.entries(headers)) all.set(name, value);
  return all;
}

/** RFC 9110 §10.2.3: a number of seconds, or a date. */
function secondsToWait(retryAfter: string, now: number): number {
  const seconds = /^\d+(\.\d+)?$/.test(retryAfter)
    ? Number(retryAfter)
    : (Date.parse(retryAfter) - now) / 1000;
  return Number.isNaN(seconds) ? 1 : Math.max(0, seconds);
}
