// A SAML service provider. Its entity id is its base URL. The XML libraries load at their first use.
import type { Context, Route } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { currentVisitor, signInVisitor, signOutVisitor } from './app-session.ts';
import { attributesPage, homePage, signInPage } from './saml-app-pages.ts';
import { registrationsOf } from './saml-app-registrations.ts';

export const samlAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['GET'], path: '/attributes', resolve: showAttributes },
  {
    methods: ['GET'],
    path: '/metadata',
    backChannel: true,
    cors: true,
    resolve: async (context) => (await import('./saml-app-metadata.ts')).publishMetadata(context),
  },
  { methods: ['POST'], path: '/login', resolve: signIn },
  { methods: ['POST'], path: '/acs', resolve: consumeAssertion },
  { methods: ['POST'], path: '/logout', resolve: signOut },
  {
    methods: ['GET', 'POST'],
    path: '/sls',
    resolve: async (context) => (await import('./saml-app-logout.ts')).singleLogoutService(context),
  },
];

function showHome(context: Context): Response {
  const visitor = currentVisitor(context);
  return visitor ? homePage(context, visitor) : signInPage(context);
}

function showAttributes(context: Context): Response {
  const visitor = currentVisitor(context);
  return visitor ? attributesPage(context, visitor) : signInPage(context, { returnTo: 'attributes' });
}

async function signIn(context: Context): Promise<Response> {
  const { requestSignIn } = await import('../sign-in/saml-sp/service-provider.ts');
  const [connection] = registrationsOf(context);
  context.step.notes.push({ kind: 'discovery', way: 'button', idp: connection.tenant.name, asked: true });
  return requestSignIn(context, connection, { relayState: context.form.get('return_to') || undefined });
}

async function consumeAssertion(context: Context): Promise<Response> {
  const { acceptResponse, postedResponse } = await import('../sign-in/saml-sp/service-provider.ts');
  const { response, relayState } = postedResponse(context);
  const { assertion } = await acceptResponse(context, registrationsOf(context)[0], response);
  const { nameId, nameIdFormat, sessionIndex, attributes } = assertion;
  signInVisitor(context, {
    email: nameId.includes('@') ? nameId : (attributes.get('User.email')?.[0] ?? nameId),
    attributes: [...attributes],
    saml: { nameId, nameIdFormat, sessionIndex },
  });
  return redirect(context, landingFor(context, relayState));
}

/** No signature covers a RelayState, so it may only choose among the app's own pages. */
function landingFor({ base }: Context, relayState = ''): string {
  const home = `${base}/`;
  const target = URL.parse(relayState, home);
  const pages = [home, `${base}/attributes`];
  return target && pages.includes(target.origin + target.pathname)
    ? target.origin + target.pathname + target.search
    : home;
}

/** The app's own session ends first, whatever the IdP then does. */
async function signOut(context: Context): Promise<Response> {
  const subject = currentVisitor(context)?.saml;
  signOutVisitor(context);
  const [connection] = registrationsOf(context);
  if (!subject || !connection.hasLogout || context.form.get('scope') === 'app')
    return redirect(context, `${context.base}/`);
  return (await import('../sign-in/saml-sp/logout.ts')).requestLogout(context, connection, subject);
}
