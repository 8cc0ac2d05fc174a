// Maps URLs between a header-based app's place at the tenant and its upstream.
import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { quote, Refusal } from '../../formats/refusal.ts';

export const PROXY_PATH = '/proxy';

/** The app's URL at the tenant, and the URL that its requests are passed on to. Neither has a trailing slash. */
export interface Mount {
  proxy: string;
  upstream: string;
}

export function mountOf(context: TenantContext, app: AppOf<'header'>): Mount {
  return {
    proxy: `${context.base}${PROXY_PATH}/${app.id}`,
    upstream: new URL(absoluteUrl(context, app.header.upstream_url)).href.replace(/\/+$/, ''),
  };
}

/** The request's path under the mount, with its query. */
export function pathUnderMount({ segments, url }: TenantContext): string {
  // The router drops a trailing slash, which matters to the upstream.
  const path = (segments.rest ?? '') + (url.pathname.endsWith('/') ? '/' : '');
  checkStaysInside(path);
  return path + url.search;
}

/** URL parsing has resolved each plain "..". Some servers also find one behind encoding, or before a ";". */
function checkStaysInside(path: string): void {
  const decoded = path.replace(/%(?:25)*(2e|2f|5c|3b)/gi, (_, hex: string) => decodeURIComponent(`%${hex}`));
  if (!/[/\\]\.\.([/\\;%]|$)/.test(decoded)) return;
  throw new Refusal({
    reason: 'path-not-allowed',
    title: 'Path not allowed',
    cause: `The path ${quote(path)} hides a ".." segment, which could lead out of the app.`,
    fix: 'Ask for the path without it.',
  });
}

/** An upstream URL as the browser must ask for it. Any other URL is left as it is. */
export function throughProxy({ proxy, upstream }: Mount, url: string): string {
  const rest = url.slice(upstream.length);
  return url.startsWith(upstream) && /^([/?#]|$)/.test(rest) ? proxy + rest : url;
}
