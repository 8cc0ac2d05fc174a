// What crosses the proxy, in each direction.
import { parseSetCookie } from 'cookie';
import type { AppOf, User } from '../../config/schema.ts';
import { readField } from '../../core/directory/users.ts';
import { type Mount, throughProxy } from './addresses.ts';

/** RFC 9110 §7.6.1, and the framing that `fetch` does anew on each side. */
const HOP_BY_HOP =
  /^(connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|host|content-length|accept-encoding)$/;
const SET_BY_PROXY = /^(forwarded$|xforwarded|xrealip$|launchpath|cookie$)/;
const MOCK_COOKIE = /^[\s=]*launchpath_/i;

export function upstreamHeaders(received: Headers, app: AppOf<'header'>, user: User, mount: Mount): Headers {
  const identityNames = Object.keys(app.header.headers).map(normaliseName);
  const passed = endToEnd(received).filter(
    ([name]) => !identityNames.includes(normaliseName(name)) && !SET_BY_PROXY.test(normaliseName(name)),
  );
  return new Headers([...passed, ...appCookies(received), ...forwarding(mount), ...identity(app, user)]);
}

export function browserHeaders(answered: Headers, mount: Mount, target: string): Headers {
  // `fetch` has decoded the body. Clear-Site-Data would reach the tenant's own cookies.
  const rewritten = ['content-encoding', 'clear-site-data', 'set-cookie'];
  const headers = new Headers(endToEnd(answered).filter(([name]) => !rewritten.includes(name)));
  const location = headers.get('location');
  if (location && URL.canParse(location, target)) {
    headers.set('location', throughProxy(mount, new URL(location, target).href));
  }
  for (const line of answered.getSetCookie()) {
    if (!MOCK_COOKIE.test(line)) headers.append('set-cookie', confine(line, mount));
  }
  return headers;
}

/** Servers that follow CGI read X_Remote_User and X.Remote.User as X-Remote-User. */
function normaliseName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

function endToEnd(headers: Headers): [string, string][] {
  const listed = (headers.get('connection') ?? '').toLowerCase().split(/\s*,\s*/);
  return [...headers].filter(([name]) => !HOP_BY_HOP.test(name) && !listed.includes(name));
}

function appCookies(received: Headers): [string, string][] {
  const pairs = (received.get('cookie') ?? '')
    .split(/;\s*/)
    .filter((pair) => pair && !MOCK_COOKIE.test(pair));
  return pairs.length > 0 ? [['cookie', pairs.join('; ')]] : [];
}

function forwarding(mount: Mount): [string, string][] {
  const { host, protocol, pathname } = new URL(mount.proxy);
  return [
    ['x-forwarded-host', host],
    ['x-forwarded-proto', protocol.replace(':', '')],
    ['x-forwarded-prefix', pathname],
  ];
}

function identity(app: AppOf<'header'>, user: User): [string, string][] {
  return Object.entries(app.header.headers).flatMap(([name, field]): [string, string][] => {
    const value = [readField(user, field) ?? []].flat().join(', ');
    return value ? [[name, percentEncode(value)]] : [];
  });
}

/** A header carries printable ASCII alone. */
function percentEncode(value: string): string {
  return value.replace(/\p{Surrogate}/gu, '\uFFFD').replace(/[^\x20-\x7e]|%/gu, encodeURIComponent);
}

/** Keeps an upstream's cookie to the app's own place at the tenant. */
function confine(line: string, mount: Mount): string {
  const { path } = parseSetCookie(line);
  const kept = line.replace(/;\s*(domain|path)\s*=[^;]*/gi, '');
  if (!path) return kept;
  const mapped = throughProxy(mount, new URL(mount.upstream).origin + path.replace(/\/$/, ''));
  return `${kept}; Path=${new URL(mapped.startsWith(mount.proxy) ? mapped : mount.proxy).pathname}`;
}
