import type { User } from '../config/schema.ts';
import { isGranted } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import type { TenantContext } from '../core/http/context.ts';
import { html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';

export function portalPage(context: TenantContext, user: User): Response {
  const tiles = directory.apps
    .list(context)
    .filter((app) => app.visible && isGranted(app, user))
    .map(
      ({ id, name }) =>
        html`<li><a href="${context.base}/start/${id}"><span aria-hidden="true" data-initial="${[...name][0]}"></span>${name}</a></li>`,
    );
  return page(context, {
    title: 'Your apps',
    wide: true,
    content: html`<h1>Your apps at ${context.tenant.name}</h1>
<p class="muted">Signed in as ${user.email}</p>
${tiles.length > 0 ? html`<ul class="tiles">${tiles}</ul>` : html`<p>You have not been granted any app.</p>`}
<form class="row" method="post" action="${context.base}/logout"><button class="secondary">Sign out</button></form>`,
  });
}
