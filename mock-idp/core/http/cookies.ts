import { parseCookie, stringifySetCookie } from 'cookie';
import type { Context } from './context.ts';

/** Reads the Cookie header. Do not use MSW's `cookies`, which the whole process shares between users. */
export function requestCookies(request: Request): Record<string, string | undefined> {
  return parseCookie(request.headers.get('cookie') ?? '');
}

/** Browsers share cookies between ports, so the name keeps two mocks on one host apart. */
export function cookieName({ party, base }: Context, name: string): string {
  const port = /^https?:\/\/[^/]+:(\d+)(\/|$)/.exec(base)?.[1];
  return ['launchpath', party.replace('/', '_'), name, port].filter(Boolean).join('_');
}

/** Reads a cookie that belongs to the party that is answering. */
export function readCookie(context: Context, name: string): string | undefined {
  return requestCookies(context.request)[cookieName(context, name)];
}

/** Sets a cookie that lasts for the browser's session, or for `maxAge` seconds. */
export function setCookie(context: Context, name: string, value: string, maxAge?: number): void {
  const secure = context.base.startsWith('https:');
  const cookie = { name: cookieName(context, name), value, maxAge, path: '/', httpOnly: true, secure };
  // Browsers take SameSite=None on https only.
  context.headers.push(['set-cookie', stringifySetCookie({ ...cookie, sameSite: secure ? 'none' : 'lax' })]);
}

export function clearCookie(context: Context, name: string): void {
  setCookie(context, name, '', 0);
}
