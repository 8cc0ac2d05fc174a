// An app whose accounts come by SCIM 2.0. Its one page lists them.
import type { Context, Method, Route } from '../../core/http/context.ts';
import { once } from '../../core/once.ts';
import { html } from '../../core/pages/html.ts';
import { page } from '../../core/pages/page.ts';
import { accountsWithGroups } from './records.ts';
import { scimError } from './scim-replies.ts';

const loadHelpdeskScim = once(() => import('./scim-server.ts'));
const METHODS: Method[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

export const helpdeskRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showAccounts },
  {
    methods: METHODS,
    path: '/scim/v2/*',
    backChannel: true,
    resolve: async (context) => (await loadHelpdeskScim()).answerScim(context),
    refuse: scimError,
  },
];

function showAccounts(context: Context): Response {
  const rows = accountsWithGroups(context).map(({ username, active, groups }) => {
    const membership = groups.length > 0 && `, in ${groups.join(', ')}`;
    return html`<tr><th scope="row">${username}</th><td>${active ? 'Active' : 'Deactivated'}${membership}</td></tr>`;
  });
  return page(context, {
    title: 'Accounts',
    wide: true,
    content: html`<h1>Accounts in ${context.brand.name}</h1>
${rows.length > 0 ? html`<table>${rows}</table>` : html`<p>There are no accounts yet.</p>`}
<p class="muted">This app gets its accounts by SCIM 2.0, at <code>${context.base}/scim/v2</code>.</p>
${context.runtime.hasLab && html`<p><a href="${context.root}/provisioning">Add and remove users in the lab</a></p>`}`,
  });
}
