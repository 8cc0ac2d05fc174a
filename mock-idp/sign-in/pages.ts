import type { User } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { listTrustedIdps } from '../core/directory/trusted-idps.ts';
import type { TenantContext } from '../core/http/context.ts';
import { reportRefusal } from '../core/http/refusals.ts';
import { type Content, html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import { Refusal } from '../formats/refusal.ts';
import { type SignIn, signInUrl } from './sign-ins.ts';

const MAX_DEMO_USERS = 12;

export function identifierPage(context: TenantContext, signIn: SignIn, refusal?: Refusal): Response {
  const action = signInUrl(context, signIn);
  const buttons = listTrustedIdps(context)
    .filter((idp) => idp.login_button)
    .map(
      (idp) =>
        html`<button class="secondary" name="trusted_idp" value="${idp.id}">Sign in with ${idp.name}</button>`,
    );
  const content = html`<form method="post" action="${action}">
<label for="username">Username or email</label>
<input id="username" name="username" autocomplete="username" autocapitalize="none" spellcheck="false" required autofocus>
<button>Continue</button>
</form>
${buttons.length > 0 && html`<h2>Trusted IdPs</h2><form method="post" action="${action}">${buttons}</form>`}
${demoUsers(context, action, directory.users.list(context).slice(0, MAX_DEMO_USERS))}`;
  return signInPage(context, signIn, content, refusal);
}

export function passwordPage(
  context: TenantContext,
  signIn: SignIn,
  identifier: string,
  refusal?: Refusal,
): Response {
  const action = signInUrl(context, signIn);
  const user = directory.users.find(context, identifier);
  const content = html`<p><strong>${identifier}</strong> <a href="${signInUrl(context, signIn, 'identify')}">Not you?</a></p>
<form method="post" action="${action}">
<input type="hidden" name="username" value="${identifier}">
<label for="password">Password</label>
<input id="password" name="password" type="password" autocomplete="current-password" required autofocus>
<button>Continue</button>
</form>
${user && demoUsers(context, action, [user])}`;
  return signInPage(context, signIn, content, refusal);
}

export function signInPage(
  context: TenantContext,
  signIn: SignIn,
  content: Content,
  refusal?: Refusal,
  script?: string,
): Response {
  const app = directory.apps.get(context, signIn.appId);
  context.step.notes.push({ kind: 'login-ui' });
  return page(context, {
    title: 'Sign in',
    status: refusal?.status,
    script,
    content: html`<h1>Sign in to ${context.tenant.name}</h1>
${app && html`<p class="muted">to go on to ${app.name}</p>`}
${refusal && html`<p class="alert" role="alert"><strong>${refusal.title}.</strong> ${refusal.cause}</p>`}
${content}`,
  });
}

function demoUsers({ tenant }: TenantContext, action: string, users: User[]): Content {
  if (!tenant.one_click_sign_in || users.length === 0) return undefined;
  const buttons = users.map(
    ({ username }) =>
      html`<button class="secondary" name="demo_user" value="${username}">${username}</button>`,
  );
  return html`<h2>One click, as a demo user</h2><form class="row" method="post" action="${action}">${buttons}</form>`;
}

/** Shows a refusal on the step's own page, so that the person can try again. */
export function retry(
  context: TenantContext,
  error: unknown,
  show: (refusal: Refusal) => Response,
): Response {
  if (!(error instanceof Refusal)) throw error;
  reportRefusal(context, error);
  return show(error);
}
