import { launchByForm } from '../app-types/form/launch.ts';
import { mountOf } from '../app-types/header/addresses.ts';
import type { App } from '../config/schema.ts';
import { checkGranted, isApp } from '../core/directory/apps.ts';
import type { TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { absoluteUrl } from '../core/http/urls.ts';
import { Refusal } from '../formats/refusal.ts';
import type { SignedIn } from '../sign-in/browser-session.ts';

/** Opens an app for a signed-in user, by the app's own protocol. Tiles, launch links and APPID all end here. */
export async function launchApp(
  context: TenantContext,
  app: App,
  signedIn: SignedIn,
  relayState?: string,
): Promise<Response> {
  checkGranted(app, signedIn.user);
  if (isApp(app, 'quicklink')) return redirect(context, absoluteUrl(context, app.quicklink.url));
  if (isApp(app, 'saml')) {
    const { launchBySaml } = await import('../app-types/saml/respond.ts');
    return launchBySaml(context, app, signedIn, relayState);
  }
  if (isApp(app, 'wsfed')) {
    const { sendToken } = await import('../app-types/wsfed/send-token.ts');
    return sendToken(context, app, signedIn, relayState);
  }
  if (isApp(app, 'form')) return launchByForm(context, app, signedIn);
  if (isApp(app, 'header')) return redirect(context, `${mountOf(context, app).proxy}/`);
  return openLoginUrl(context, app);
}

/** OIDC and OAuth have no IdP-initiated flow: the app's Login URL starts an ordinary one, which finds the session. */
function openLoginUrl(context: TenantContext, app: App): Response {
  const loginUrl = (app.oidc ?? app.oauth)?.login_url;
  if (loginUrl) return redirect(context, absoluteUrl(context, loginUrl));
  throw new Refusal({
    title: 'This app cannot be launched',
    cause: `${app.name} (app ${app.id}) has no Login URL.`,
    fix: 'Set its login_url to the page of the app that starts a sign-in.',
  });
}
