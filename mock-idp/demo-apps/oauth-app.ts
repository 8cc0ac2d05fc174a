// A plain OAuth 2.0 client. With no ID token, it learns who the user is from the profile endpoint.
import { directory } from '../core/directory/directory.ts';
import { tenantViews } from '../core/directory/tenant-view.ts';
import type { Context, Route } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { absoluteUrl, tenantBase } from '../core/http/urls.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { defineCodeFlow } from '../sign-in/oauth-client/code-flow.ts';
import { attributesOf, fetchProfile, requireEmail } from '../sign-in/oauth-client/profile.ts';
import { type Client, type OAuthProvider, tenantOAuthProvider } from '../sign-in/oauth-client/provider.ts';
import { currentVisitor, signInVisitor, signOutVisitor } from './app-session.ts';
import { signedInPage, signedOutPage } from './pages.ts';

export const oauthAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['GET', 'POST'], path: '/login', resolve: signIn },
  { methods: ['GET'], path: '/callback', resolve: finishSignIn },
  { methods: ['POST'], path: '/logout', label: 'Sign out', resolve: signOut },
];

const flow = defineCodeFlow<Client<OAuthProvider>>('oauth-app-attempts');

function showHome(context: Context): Response {
  const { providerName } = findClient(context);
  const visitor = currentVisitor(context);
  return visitor ? signedInPage(context, providerName, visitor) : signedOutPage(context, providerName);
}

/** A POST is the app's own button. A GET is its Login URL, which a tile opens. */
function signIn(context: Context): Response {
  const client = findClient(context);
  if (context.request.method === 'POST') {
    context.step.notes.push({ kind: 'discovery', way: 'button', idp: client.providerName, asked: true });
  }
  return flow.start(context, client, { login_hint: context.url.searchParams.get('login_hint') });
}

async function finishSignIn(context: Context): Promise<Response> {
  const { attempt, tokens } = await flow.finish(context);
  const profile = await fetchProfile(context, attempt.provider.userinfo_endpoint, tokens);
  signInVisitor(context, { email: requireEmail(attempt, profile), attributes: attributesOf(profile) });
  return redirect(context, `${context.base}/`);
}

function signOut(context: Context): Response {
  signOutVisitor(context);
  return redirect(context, `${context.base}/`);
}

/** The config gives the app its credentials and its provider's address, as an admin would. */
function findClient(context: Context): Client<OAuthProvider> {
  const redirectUri = `${context.base}/callback`;
  for (const view of tenantViews(context)) {
    const { tenant } = view;
    const credentials = directory.apps
      .list(view)
      .find(({ oauth }) =>
        oauth?.redirect_uris.some((uri) => absoluteUrl(context, uri) === redirectUri),
      )?.oauth;
    if (!credentials) continue;
    const provider = tenantOAuthProvider(tenantBase(context, tenant));
    return { providerName: tenant.name, provider, credentials, redirectUri };
  }
  throw new Refusal({
    reason: 'app-not-registered',
    status: 404,
    title: `${context.brand.name} has no identity provider`,
    cause: `No tenant in the config has an OAuth app with the redirect URI ${quote(redirectUri)}.`,
    fix: `Give a tenant an app with oauth: { client_id: wiki, redirect_uris: [/${context.party}/callback] }.`,
  });
}
