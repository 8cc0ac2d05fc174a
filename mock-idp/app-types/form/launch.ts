import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { postForm } from '../../core/pages/post-form.ts';
import type { SignedIn } from '../../sign-in/browser-session.ts';
import { recordAppSignIn } from '../../sign-in/sign-in-events.ts';
import { credentialsPage } from './credentials-page.ts';
import { storedCredentials } from './vault.ts';

/** Posts the user's stored credentials to the app's login form, or asks for them if there are none. */
export function launchByForm(context: TenantContext, app: AppOf<'form'>, signedIn: SignedIn): Response {
  const credentials = storedCredentials(context, app, signedIn.user);
  if (!credentials) return credentialsPage(context, app, signedIn);
  recordAppSignIn(context, app, signedIn.user);
  return postForm(context, absoluteUrl(context, app.form.login_url), {
    [app.form.username_field]: credentials.username,
    [app.form.password_field]: credentials.password,
  });
}
