import type { Context } from './context.ts';

/**
 * The party's base as this caller can reach it. A server that called by another name than the public one,
 * as from a container, is given that name again. A browser, and whoever came through a proxy, gets the public one.
 */
export function reachedBase({ request, url, path, base }: Context): string {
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
