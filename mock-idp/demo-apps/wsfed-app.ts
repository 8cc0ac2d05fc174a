// A WS-Federation relying party.
import { issuerOf } from '../app-types/wsfed/addresses.ts';
import { loadWsFedXml } from '../app-types/wsfed/load-xml.ts';
import type { TokenService } from '../app-types/wsfed/metadata.ts';
import { CLEAN_UP, SIGN_IN, SIGN_OUT } from '../app-types/wsfed/names.ts';
import type { Context, Route } from '../core/http/context.ts';
import { redirect, reply } from '../core/http/replies.ts';
import { withQuery } from '../core/http/urls.ts';
import { html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { findRegistration, type Registration } from './app-registration.ts';
import { currentVisitor, signInVisitor, signOutVisitor } from './app-session.ts';
import { signedOutPage } from './pages.ts';

const REPLY_PATH = '/signin-wsfed';
const TICK =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M2 9l4 4 8-9" fill="none" stroke="#2a8" stroke-width="2"/></svg>';

export const wsfedAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['POST'], path: '/login', resolve: signIn },
  { methods: ['POST'], path: REPLY_PATH, resolve: consumeToken },
  { methods: ['GET'], path: REPLY_PATH, resolve: cleanUp },
  { methods: ['POST'], path: '/logout', resolve: signOut, label: 'Sign out' },
];

function registration(context: Context): Registration<'wsfed'> {
  return findRegistration(context, 'wsfed', 'reply_url', REPLY_PATH);
}

async function tokenService(context: Context): Promise<TokenService> {
  const { fetchTokenService } = await loadWsFedXml();
  const { tenantUrl, app } = registration(context);
  return fetchTokenService(context, issuerOf(tenantUrl, app.id));
}

function showHome(context: Context): Response {
  const { tenant } = registration(context);
  const visitor = currentVisitor(context);
  if (!visitor) return signedOutPage(context, tenant.name);
  const rows = visitor.attributes.map(
    ([type, values]) =>
      html`<tr><th scope="row" title="${type}">${type.split('/').at(-1)}</th><td>${values.join(', ')}</td></tr>`,
  );
  return page(context, {
    title: 'Signed in',
    wide: true,
    content: html`<h1>${context.brand.name}</h1>
<p>You are signed in as <strong>${visitor.email}</strong>.</p>
<h2>The claims that ${tenant.name} sent</h2>
<table>${rows}</table>
<p class="muted">Signing out here signs you out at ${tenant.name} too, and of its other WS-Federation apps.</p>
<form class="row" method="post" action="${context.base}/logout"><button class="secondary">Sign out</button></form>`,
  });
}

async function signIn(context: Context): Promise<Response> {
  const { tenant, app } = registration(context);
  context.step.notes.push({ kind: 'discovery', way: 'button', idp: tenant.name, asked: true });
  const request = { wa: SIGN_IN, wtrealm: app.wsfed.realm, wreply: context.base + REPLY_PATH, wctx: '/' };
  return redirect(context, withQuery((await tokenService(context)).passiveUrl, request));
}

async function consumeToken(context: Context): Promise<Response> {
  checkAction(context.form, SIGN_IN);
  const wresult = context.form.get('wresult');
  if (!wresult)
    throw new Refusal({
      reason: 'wsfed-no-token',
      title: 'No token',
      cause: 'The form has no wresult field.',
      fix: 'Post the token in it.',
    });
  const { acceptToken } = await loadWsFedXml();
  const { realm } = registration(context).app.wsfed;
  const { email, claims } = await acceptToken(context, wresult, await tokenService(context), realm);
  signInVisitor(context, { email, attributes: claims });
  // The wctx is the page to come back to. It is not signed, so only this app's one page is followed.
  return redirect(context, context.base + (/^\/(\?.*)?$/.exec(context.form.get('wctx') ?? '')?.[0] ?? '/'));
}

function cleanUp(context: Context): Response {
  checkAction(context.url.searchParams, CLEAN_UP);
  signOutVisitor(context);
  return reply(context, 200, TICK, { 'content-type': 'image/svg+xml' });
}

async function signOut(context: Context): Promise<Response> {
  signOutVisitor(context);
  const request = {
    wa: SIGN_OUT,
    wtrealm: registration(context).app.wsfed.realm,
    wreply: `${context.base}/`,
  };
  return redirect(context, withQuery((await tokenService(context)).passiveUrl, request));
}

function checkAction(parameters: URLSearchParams, expected: string): void {
  if (parameters.get('wa') === expected) return;
  throw new Refusal({
    reason: 'wsfed-unknown-action',
    title: 'Unknown WS-Federation action',
    cause: `The wa parameter is ${quote(parameters.get('wa'))}, where ${quote(expected)} was expected.`,
    fix: `Post wa=${SIGN_IN} with a token, or get wa=${CLEAN_UP}.`,
  });
}
