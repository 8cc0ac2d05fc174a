import type { Context } from './context.ts';

/**
 * The party's base as this caller can reach it. A server that called by another name than the public one,
 * as from a container, is given that name again. A browser, and whoever came through a proxy, gets the public one.
 * The caller of a shared host stays on that host.
 */
export function reachedBase({ request, url, path, base, sharedOrigin }: Context): string {
  if (sharedOrigin) return sharedOrigin;
  const seesPublicUrl = [
    'sec-fetch-site',
    'origin',
    'forwarded',
    'x-forwarded-for',
    'x-forwarded-host',
    'x-forwarded-proto',
  ];
  if (url.host === new URL(base).host || seesPublicUrl.some((name) => request.headers.has(name))) return base;
  return url.origin + url.pathname.slice(0, url.pathname.length - path.length);
}
