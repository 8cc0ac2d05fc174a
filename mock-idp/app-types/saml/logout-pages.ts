import type { TenantContext } from '../../core/http/context.ts';
import { html } from '../../core/pages/html.ts';
import { page } from '../../core/pages/page.ts';

/** Does what a redirect would, as a new navigation. */
export function onwardPage(context: TenantContext, appName: string, url: string): Response {
  context.step.location = url;
  return page(context, {
    title: 'Signing out',
    script: "location.replace(document.getElementById('onward').href)",
    content: html`<h1>Signing you out</h1>
<p class="muted">Next is ${appName}.</p>
<a class="button" id="onward" href="${url}">Continue</a>`,
  });
}

export function partialLogoutPage(context: TenantContext, appNames: string[]): Response {
  return page(context, {
    title: 'Signed out',
    content: html`<h1>You are signed out of ${context.tenant.name}</h1>
<p class="alert" role="alert">You may still be signed in to ${appNames.join(', ')}. Sign out there, or close the browser.</p>
<a class="button" href="${context.base}/login">Sign in again</a>`,
  });
}
