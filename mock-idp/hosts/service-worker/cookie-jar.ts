// A service worker can neither read nor set cookies, so it keeps the mock's itself (RFC 6265 §5.3, §5.4).
import { parseSetCookie } from 'cookie';

export interface StoredCookie {
  name: string;
  /** The value as it was sent, without decoding. */
  value: string;
  path: string;
  expiresAt: number;
}

export function cookieHeader(jar: StoredCookie[], url: URL, now: number): string {
  return jar
    .filter(({ path, expiresAt }) => expiresAt > now && isUnder(path, url.pathname))
    .sort((one, other) => other.path.length - one.path.length)
    .map(({ name, value }) => `${name}=${value}`)
    .join('; ');
}

/** Gives a new jar that includes the Set-Cookie lines of a response from `url`. */
export function withCookies(jar: StoredCookie[], lines: string[], url: URL, now: number): StoredCookie[] {
  const all = [...jar, ...lines.map((line) => readCookie(line, url, now))];
  const latest = new Map(all.map((cookie) => [`${cookie.name};${cookie.path}`, cookie]));
  return [...latest.values()].filter(({ expiresAt }) => expiresAt > now);
}

function readCookie(line: string, url: URL, now: number): StoredCookie {
  const { name, value = '', path, maxAge, expires } = parseSetCookie(line, { decode: (text) => text });
  return {
    name,
    value,
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    expiresAt: maxAge === undefined ? (expires?.getTime() ?? Infinity) : now + maxAge * 1000,
  };
}

function isUnder(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.replace(/\/?$/, '/'));
}
