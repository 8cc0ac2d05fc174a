import { checkGranted, requireAppOf } from '../../core/directory/apps.ts';
import type { Route, TenantContext } from '../../core/http/context.ts';
import { reportRefusal } from '../../core/http/refusals.ts';
import { Refusal } from '../../formats/refusal.ts';
import { type SignedIn, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { askToSignIn } from '../../sign-in/sign-ins.ts';
import { CREDENTIALS_PATH, credentialsPage } from './credentials-page.ts';
import { launchByForm } from './launch.ts';
import { type Credentials, saveCredentials } from './vault.ts';

export const formCredentialRoutes: Route[] = [
  { methods: ['GET', 'POST'], path: `${CREDENTIALS_PATH}/:appId`, resolve: editCredentials },
];

function editCredentials(context: TenantContext): Response {
  const app = requireAppOf(context, context.segments.appId, 'form');
  const signedIn = whoIsSignedIn(context);
  if (!signedIn) return askToSignIn(context, { returnTo: `${context.base}${CREDENTIALS_PATH}/${app.id}` });
  checkGranted(app, signedIn.user);
  if (context.request.method !== 'POST') return credentialsPage(context, app, signedIn);

  const entered = readCredentials(context.form, signedIn);
  if (entered instanceof Refusal) {
    reportRefusal(context, entered);
    return credentialsPage(context, app, signedIn, entered);
  }
  saveCredentials(context, app, signedIn.user, entered);
  return launchByForm(context, app, signedIn);
}

function readCredentials(form: URLSearchParams, { session }: SignedIn): Credentials | Refusal {
  const title = 'Nothing was saved';
  if (form.get('form_token') !== session.authentication) {
    return new Refusal({
      reason: 'stale-form',
      title,
      cause: 'The form belongs to another sign-in.',
      fix: 'Fill it in again.',
    });
  }
  const username = form.get('app_username')?.trim();
  const password = form.get('app_password');
  if (username && password) return { username, password };
  return new Refusal({
    reason: 'empty-credentials',
    title,
    cause: `The ${username ? 'password' : 'username'} is empty.`,
    fix: 'Fill in both.',
  });
}
