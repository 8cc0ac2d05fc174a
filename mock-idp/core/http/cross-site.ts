// A browser leaves SameSite=Lax cookies out of a form that another site posts, and plain http allows no
// SameSite=None. So the mock has the browser post that form once more, from a page of its own.
import { postForm } from '../pages/post-form.ts';
import { isForm } from './body.ts';
import type { Context } from './context.ts';

export function isCrossSitePost({ request, url, base }: Context): boolean {
  const { headers } = request;
  if (request.method !== 'POST' || !isForm(request) || !headers.has('upgrade-insecure-requests'))
    return false;
  // Browsers send Sec-Fetch-Site to https and localhost only.
  const site = headers.get('sec-fetch-site');
  if (site !== null) return site === 'cross-site';
  const origin = headers.get('origin');
  if (origin === null) return false;
  return !URL.canParse(origin) || ![url.hostname, new URL(base).hostname].includes(new URL(origin).hostname);
}

export function postAgain(context: Context): Response {
  context.step.notes.push({ kind: 'resent' });
  return postForm(context, context.url.search, context.form);
}
