// An app with no sign-in of its own. It trusts an identity header, so it must accept requests only from its proxy.
import type { Context, Route } from '../core/http/context.ts';
import { reportRefusal } from '../core/http/refusals.ts';
import { html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import { quoteAll, Refusal } from '../formats/refusal.ts';
import { findRegistration, type Registration, startAtTenant } from './app-registration.ts';

export const headerAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['POST'], path: '/login', resolve: signIn },
];

function showHome(context: Context): Response {
  const registration = findRegistration(context, 'header', 'upstream_url', '');
  // `step.from` plays the part of the source address that a firewall would check. No header can change it.
  if (context.step.from !== `idp/${registration.tenant.key}`) return directVisitPage(context, registration);
  const { tenant, tenantUrl } = registration;
  const headers = identityHeaders(context, registration);
  const user = headers.find(({ field }) => field === 'email')?.value ?? headers[0]?.value;
  if (!user) throw missingIdentityHeaders(registration);
  context.step.notes.push({ kind: 'signed-in', user });
  return page(context, {
    title: 'Signed in',
    wide: true,
    content: html`<h1>${context.brand.name}</h1>
<p>You are signed in as <strong>${user}</strong>.</p>
<h2>The headers that ${tenant.name} set</h2>
<table>${headers.map(({ name, value }) => html`<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</table>
<p class="muted">This app has no session of its own, so signing out ends the one at ${tenant.name}.</p>
<form class="row" method="post" action="${tenantUrl}/logout"><button class="secondary">Sign out</button></form>`,
  });
}

function identityHeaders(
  { request }: Context,
  { app }: Registration<'header'>,
): { name: string; field: string; value: string }[] {
  return Object.entries(app.header.headers).flatMap(([name, field]) => {
    const value = request.headers.get(name);
    return value ? [{ name, field, value: decodeURIComponent(value) }] : [];
  });
}

function missingIdentityHeaders({ app, tenant }: Registration<'header'>): Refusal {
  return new Refusal({
    reason: 'app-no-identity-header',
    status: 403,
    title: 'No user was named',
    cause: `${tenant.name} set none of the headers ${quoteAll(Object.keys(app.header.headers))}.`,
    fix: 'Map a header to a field that every user has, such as X-Remote-User: email.',
  });
}

function directVisitPage(context: Context, { tenant, tenantUrl, app }: Registration<'header'>): Response {
  const refusal = new Refusal({
    reason: 'app-direct-visit',
    status: 403,
    title: `${context.brand.name} takes no direct visits`,
    cause: `This request did not come through ${tenant.name}, so its identity headers could be anyone's.`,
    fix: `Open ${tenantUrl}/start/${app.id}.`,
  });
  reportRefusal(context, refusal);
  context.step.notes.push({ kind: 'login-ui' });
  return page(context, {
    title: refusal.title,
    status: refusal.status,
    content: html`<h1>${refusal.title}</h1>
<p class="alert" role="alert">${refusal.cause}</p>
<form method="post" action="${context.base}/login"><button>Sign in with ${tenant.name}</button></form>`,
  });
}

function signIn(context: Context): Response {
  return startAtTenant(context, findRegistration(context, 'header', 'upstream_url', ''));
}
