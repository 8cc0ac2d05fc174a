// The control API can sign anyone in. So it refuses pages of other sites, and off loopback it requires a token.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Context } from '../core/http/context.ts';
import { readCookie, setCookie } from '../core/http/cookies.ts';
import { redirect } from '../core/http/replies.ts';
import { quote, Refusal } from '../formats/refusal.ts';

const COOKIE = 'control';

export function checkSameOrigin({ request: { headers }, url, root }: Context): void {
  const origin = headers.get('origin');
  const site = headers.get('sec-fetch-site') ?? 'none';
  const ownOrigin = origin === null || origin === url.origin || origin === new URL(root).origin;
  if (ownOrigin && (site === 'none' || site === 'same-origin')) return;
  throw new Refusal({
    status: 403,
    reason: 'control-cross-site',
    title: 'Not for other sites',
    cause: `The request came from a page of ${origin === null ? 'another site' : quote(origin)}.`,
    fix: "Call the control API from your test's own process, or from the mock's own pages.",
  });
}

export function checkToken(context: Context, given = presentedToken(context)): void {
  const { controlToken } = context.runtime;
  // Hashes are compared, so that the time taken says nothing about the token.
  const hashOf = (token = ''): string => bytesToHex(sha256(utf8ToBytes(token)));
  if (controlToken === undefined || hashOf(given) === hashOf(controlToken)) return;
  context.headers.push(['www-authenticate', 'Bearer']);
  throw new Refusal({
    status: 401,
    reason: 'control-token-required',
    title: 'The control API needs its token',
    cause: `The request has ${given ? 'a wrong' : 'no'} token. A mock requires a token if it listens beyond loopback, or if it was given a token at start.`,
    fix: 'Send "Authorization: Bearer <token>" with the token that the mock printed at start. In a browser, open the link that it printed too.',
  });
}

function presentedToken(context: Context): string | undefined {
  return (
    /^Bearer +(\S+)$/i.exec(context.request.headers.get('authorization') ?? '')?.[1] ??
    readCookie(context, COOKIE)
  );
}

/** Stores the token in a cookie, so that this browser can use the lab. */
export function unlock(context: Context): Response {
  const token = context.url.searchParams.get('token') ?? '';
  checkToken(context, token);
  setCookie(context, COOKIE, token);
  return redirect(context, `${context.root}/`);
}
