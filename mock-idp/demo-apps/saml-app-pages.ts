import type { Context } from '../core/http/context.ts';
import { html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import { hiddenInputs } from '../core/pages/post-form.ts';
import type { Visitor } from './app-session.ts';
import { attributeTable, signedOutPage } from './pages.ts';
import { registrationsOf } from './saml-app-registrations.ts';

export function signInPage(context: Context, { returnTo }: { returnTo?: string } = {}): Response {
  const { name } = registrationsOf(context)[0].tenant;
  const partial = context.url.searchParams.get('logout') === 'partial';
  return signedOutPage(context, name, {
    notice:
      partial &&
      html`<p class="alert" role="alert">You are signed out here, but ${name} could not sign you out everywhere. Close the browser to be sure.</p>`,
    fields: hiddenInputs({ return_to: returnTo }),
  });
}

export function homePage(context: Context, { email, attributes }: Visitor): Response {
  const { base, brand } = context;
  const [{ tenant, hasLogout }] = registrationsOf(context);
  const effect = hasLogout
    ? `Sign out also ends your session at ${tenant.name}, and at its other SAML apps.`
    : `Signing out here leaves you signed in at ${tenant.name}.`;
  return page(context, {
    title: 'Signed in',
    wide: true,
    content: html`<h1>${brand.name}</h1>
<p>You are signed in as <strong>${email}</strong>.</p>
<h2>What ${tenant.name} sent</h2>
${attributeTable(attributes)}
<p><a href="${base}/attributes">Subject and attributes</a> · <a href="${base}/metadata">This app's metadata</a></p>
<p class="muted">${effect}</p>
<form class="row" method="post" action="${base}/logout"><button class="secondary">Sign out</button>
${hasLogout && html`<button class="secondary" name="scope" value="app">Leave ${brand.name} only</button>`}</form>`,
  });
}

export function attributesPage(context: Context, { saml, attributes }: Visitor): Response {
  const subject = { NameID: saml?.nameId, Format: saml?.nameIdFormat, SessionIndex: saml?.sessionIndex };
  return page(context, {
    title: 'Subject and attributes',
    wide: true,
    content: html`<h1>Subject and attributes</h1>
${attributeTable(Object.entries(subject).map(([name, value = '']) => [name, [value]]))}
${attributeTable(attributes)}
<p><a href="${context.base}/">Back to ${context.brand.name}</a></p>`,
  });
}
