// WS-Federation 1.2 §13.2.4: sign-out, with a clean-up request to each app of the session.
import type { AppOf } from '../../config/schema.ts';
import { isApp } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl, withQuery } from '../../core/http/urls.ts';
import { html } from '../../core/pages/html.ts';
import { page } from '../../core/pages/page.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { endSession, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { CLEAN_UP } from './names.ts';
import { takeParticipants } from './participants.ts';

// The load event waits for every image, so each app has answered before the browser leaves.
const GO_ON = `addEventListener('load', () => location.replace(document.getElementById('next').href))`;

export function signOut(context: TenantContext, app: AppOf<'wsfed'>, parameters: URLSearchParams): Response {
  const next = checkReturnUrl(context, app, parameters.get('wreply'));
  const appIds = new Set([app.id, ...takeParticipants(context, whoIsSignedIn(context)?.session)]);
  endSession(context);
  const apps = [...appIds]
    .map((id) => directory.apps.get(context, id))
    .filter((each) => isApp(each, 'wsfed'));
  return cleanUpPage(context, apps, next);
}

function checkReturnUrl(
  context: TenantContext,
  app: AppOf<'wsfed'>,
  reply: string | null,
): string | undefined {
  if (!reply) return undefined;
  const folder = new URL('.', absoluteUrl(context, app.wsfed.reply_url)).href;
  const url = URL.canParse(reply) ? new URL(reply).href : '';
  if (`${url}/`.startsWith(folder)) return url;
  throw new Refusal({
    reason: 'wsfed-reply-not-allowed',
    title: 'Reply URL not allowed',
    cause: `The wreply is ${quote(reply)}; after a sign-out, ${app.name} may name only a URL under ${quote(folder)}.`,
    fix: 'Send such a URL, or no wreply. Nobody was signed out.',
  });
}

/** Images rather than redirects, so that an app that is down cannot keep the others signed in. */
function cleanUpPage(context: TenantContext, apps: AppOf<'wsfed'>[], next: string | undefined): Response {
  const calls = apps.map(({ name, wsfed }) => ({
    name,
    url: withQuery(absoluteUrl(context, wsfed.reply_url), { wa: CLEAN_UP }),
  }));
  const response = page(context, {
    title: 'Signed out',
    script: next && GO_ON,
    content: html`<h1>You are signed out of ${context.tenant.name}</h1>
<p class="muted">These apps are asked to sign you out too:</p>
<ul>${calls.map(({ name, url }) => html`<li>${name} <img src="${url}" alt="" width="16" height="16"></li>`)}</ul>
<p><a id="next" href="${next ?? `${context.base}/login`}">${next ? 'Continue' : 'Sign in again'}</a></p>`,
  });
  const policy = response.headers.get('content-security-policy') ?? '';
  response.headers.set('content-security-policy', policy.replace('img-src', 'img-src http: https:'));
  return response;
}
