// One request to an app's SCIM server, with OneLogin's headers and its retry on 429.
import * as z from 'zod';
import type { ScimSettings } from '../../config/scim-schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { callGuarded, type GuardedAnswer } from '../../core/http/guarded-call.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { oneLine } from '../../formats/refusal.ts';
import { shorten } from './shorten.ts';

const MAX_RETRIES = 3;
const MAX_WAIT_SECONDS = 10;

export interface Target {
  context: TenantContext;
  /** The app's name. */
  app: string;
  scim: ScimSettings;
}

export interface Call {
  /** What the trace calls the request. */
  label: string;
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** The path and query under the base URL, already encoded. */
  path: string;
  body?: object;
}

export interface Answer extends GuardedAnswer {
  /** Follows the status in a description of the answer, as in "answered 429 to all 4 tries". */
  remark?: string;
}

export function urlOf({ context, scim }: Target, path: string): string {
  return absoluteUrl(context, scim.url).replace(/\/+$/, '') + path;
}

export function requestOnce(target: Target, { label, method, path, body }: Call): Promise<Answer> {
  return callGuarded(target.context, {
    method,
    url: urlOf(target, path),
    headers: headersOf(target.scim),
    body: body && JSON.stringify(body),
    label,
    app: target.app,
  });
}

/** Gives the last answer, whatever its status. The target is read for each try, since it may change during a wait. */
export async function requestWithRetries(readTarget: () => Target, call: Call): Promise<Answer> {
  for (let retries = 0; ; retries += 1) {
    const target = readTarget();
    const answer = await requestOnce(target, call);
    if (answer.status !== 429) return answer;
    if (retries === MAX_RETRIES) return { ...answer, remark: ` to all ${retries + 1} tries` };
    const { runtime } = target.context;
    const seconds = secondsToWait(answer.headers.get('retry-after') ?? '', runtime.now());
    if (seconds > MAX_WAIT_SECONDS)
      return { ...answer, remark: `, with a Retry-After over the limit of ${MAX_WAIT_SECONDS} seconds` };
    await runtime.closing.wait(seconds * 1000);
  }
}

const errorBody = z.object({ detail: z.string().optional(), schemas: z.unknown().optional() });

/** Whether the body is a SCIM error, and so comes from a SCIM server. RFC 7644 §3.12. */
export function isScimError({ text }: Answer): boolean {
  const error = errorBody.safeParse(parseJson(text)).data;
  return Boolean(error?.detail ?? error?.schemas);
}

/** Puts the call and its answer in one sentence, with the server's own words and no secret. */
export function describeAnswer({ method, path }: Call, { status, text, mask, remark = '' }: Answer): string {
  const body = parseJson(text);
  const detail = errorBody.safeParse(body).data?.detail || (JSON.stringify(body) ?? text);
  const shown = shorten(oneLine(mask(detail)).trim());
  return `${method} ${shorten(path)} answered ${status}${remark}${shown ? `: ${shown}` : ', with no body.'}`;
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
