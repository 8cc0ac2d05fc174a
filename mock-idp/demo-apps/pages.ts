import type { Context } from '../core/http/context.ts';
import { type Content, type Html, html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import type { Visitor } from './app-session.ts';

export function signedOutPage(
  context: Context,
  idpName: string,
  { notice, fields }: { notice?: Content; fields?: Content } = {},
): Response {
  context.step.notes.push({ kind: 'login-ui' });
  return page(context, {
    title: 'Sign in',
    content: html`<h1>Sign in to ${context.brand.name}</h1>${notice}
<p class="muted">This app keeps no passwords. It asks its identity provider who you are.</p>
<form method="post" action="${context.base}/login">${fields}<button>Sign in with ${idpName}</button></form>`,
  });
}

export function signedInPage(context: Context, idpName: string, { email, attributes }: Visitor): Response {
  return page(context, {
    title: 'Signed in',
    wide: true,
    content: html`<h1>${context.brand.name}</h1>
<p>You are signed in as <strong>${email}</strong>.</p>
<h2>What ${idpName} sent</h2>
${attributeTable(attributes)}
<p class="muted">Signing out here leaves you signed in at ${idpName}.</p>
<form class="row" method="post" action="${context.base}/logout"><button class="secondary">Sign out</button></form>`,
  });
}

export function attributeTable(attributes: Visitor['attributes']): Html {
  const rows = attributes.map(
    ([name, values]) => html`<tr><th scope="row">${name}</th><td>${values.join(', ')}</td></tr>`,
  );
  return html`<table>${rows}</table>`;
}
