import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { html } from '../../core/pages/html.ts';
import { page } from '../../core/pages/page.ts';
import { hiddenInputs } from '../../core/pages/post-form.ts';
import type { Refusal } from '../../formats/refusal.ts';
import type { SignedIn } from '../../sign-in/browser-session.ts';
import { storedCredentials } from './vault.ts';

export const CREDENTIALS_PATH = '/credentials';

export function credentialsPage(
  context: TenantContext,
  app: AppOf<'form'>,
  { user, session }: SignedIn,
  refusal?: Refusal,
): Response {
  const username =
    context.form.get('app_username') ?? (storedCredentials(context, app, user) ?? user).username;
  return page(context, {
    title: `Your login for ${app.name}`,
    status: refusal?.status,
    content: html`<h1>Your login for ${app.name}</h1>
<p class="muted"><a href="${absoluteUrl(context, app.form.login_url)}">${app.name}</a> has passwords of its own. Enter yours once, and ${context.tenant.name} will fill it in from then on.</p>
${app.form.hint && html`<p>${app.form.hint}</p>`}
${refusal && html`<p class="alert" role="alert"><strong>${refusal.title}.</strong> ${refusal.cause} ${refusal.fix}</p>`}
<form method="post" action="${context.base}${CREDENTIALS_PATH}/${app.id}">
${hiddenInputs({ form_token: session.authentication })}
<label for="app_username">Username at ${app.name}</label>
<input id="app_username" name="app_username" value="${username}" autocomplete="off" autocapitalize="none" spellcheck="false" required>
<label for="app_password">Password at ${app.name}</label>
<input id="app_password" name="app_password" type="password" autocomplete="off" required autofocus>
<button>Save and continue</button>
</form>`,
  });
}
