// An app that supports no single sign-on protocol. It has a login form, and checks passwords itself.
import { CREDENTIALS_PATH } from '../app-types/form/credentials-page.ts';
import { configuredCredentials } from '../app-types/form/vault.ts';
import type { User } from '../config/schema.ts';
import { isGranted } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import { viewOf } from '../core/directory/tenant-view.ts';
import { statusOf } from '../core/directory/user-activity.ts';
import { isApproved } from '../core/directory/users.ts';
import type { Context, Route } from '../core/http/context.ts';
import { reportRefusal } from '../core/http/refusals.ts';
import { redirect } from '../core/http/replies.ts';
import { html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { findRegistration, type Registration, startAtTenant } from './app-registration.ts';
import { currentVisitor, signInVisitor, signOutVisitor } from './app-session.ts';
import { signedInPage } from './pages.ts';

/** An account gets this password if its user has no password at the tenant. */
const STARTING_PASSWORD = 'launch-path-demo';

export const formAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['GET'], path: '/login', resolve: (context) => loginPage(context) },
  { methods: ['POST'], path: '/login', resolve: logIn },
  { methods: ['POST'], path: '/sso', resolve: (context) => startAtTenant(context, registration(context)) },
  { methods: ['POST'], path: '/logout', label: 'Sign out', resolve: logOut },
];

function registration(context: Context): Registration<'form'> {
  return findRegistration(context, 'form', 'login_url', '/login');
}

function showHome(context: Context): Response {
  const visitor = currentVisitor(context);
  return visitor ? signedInPage(context, registration(context).tenant.name, visitor) : loginPage(context);
}

function logIn(context: Context): Response {
  const { username_field, password_field } = registration(context).app.form;
  const username = context.form.get(username_field) ?? '';
  const user = findAccount(context, username, context.form.get(password_field) ?? '');
  signOutVisitor(context);
  if (!user) return refuseLogin(context, username);
  signInVisitor(context, { email: user.email, attributes: [[username_field, [username]]] });
  return redirect(context, `${context.base}/`);
}

/**
 * Each user who is granted the app has an account here, as if provisioned. The app never reads the tenant's
 * password vault.
 */
function findAccount(context: Context, username: string, password: string): User | undefined {
  const { tenant, app } = registration(context);
  const view = viewOf(context, tenant);
  return directory.users.list(view).find((user) => {
    const account = configuredCredentials(app, user) ?? {
      username: user.username,
      password: STARTING_PASSWORD,
    };
    const usable = statusOf(view, user) === 'active' && isApproved(user) && isGranted(app, user);
    return usable && account.username === username && account.password === password;
  });
}

function refuseLogin(context: Context, username: string): Response {
  const refusal = new Refusal({
    reason: 'app-wrong-password',
    status: 401,
    title: 'Wrong username or password',
    cause: `${context.brand.name} has no account ${quote(username)} with that password.`,
  });
  reportRefusal(context, refusal);
  return loginPage(context, refusal);
}

function logOut(context: Context): Response {
  signOutVisitor(context);
  return redirect(context, `${context.base}/`);
}

function loginPage(context: Context, refusal?: Refusal): Response {
  const { tenant, tenantUrl, app } = registration(context);
  context.step.notes.push({ kind: 'login-ui' });
  return page(context, {
    title: 'Sign in',
    status: refusal?.status,
    content: html`<h1>Sign in to ${context.brand.name}</h1>
${
  refusal &&
  html`<p class="alert" role="alert"><strong>${refusal.title}.</strong> ${refusal.cause}</p>
<p><a href="${tenantUrl}${CREDENTIALS_PATH}/${app.id}">Change the login that ${tenant.name} keeps</a></p>`
}
<form method="post" action="${context.base}/sso"><button>Sign in with ${tenant.name}</button></form>
<h2>Or type your login</h2>
<p class="muted">In this demo, use the same username and password as at ${tenant.name}. If you have no password there, use <code>${STARTING_PASSWORD}</code>.</p>
<form method="post" action="${context.base}/login">
<label for="username">Username</label>
<input id="username" name="${app.form.username_field}" autocomplete="username" autocapitalize="none" spellcheck="false" required>
<label for="password">Password</label>
<input id="password" name="${app.form.password_field}" type="password" autocomplete="current-password" required>
<button class="secondary">Log in</button>
</form>`,
  });
}
