// A SAML service provider. Its entity id is its base URL.
import type { Context, Route } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { loadSamlSp } from '../sign-in/saml-sp/load.ts';
import { currentVisitor, signInVisitor, signOutVisitor } from './app-session.ts';
import { singleLogoutService } from './saml-app-logout.ts';
import { attributesPage, homePage, signInPage } from './saml-app-pages.ts';
import { registrationsOf } from './saml-app-registrations.ts';

export const samlAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['GET'], path: '/attributes', resolve: showAttributes },
  {
    methods: ['GET'],
    path: '/metadata',
    label: 'SAML metadata',
    purpose: 'lookup',
    backChannel: true,
    cors: true,
    resolve: publishMetadata,
  },
  { methods: ['POST'], path: '/login', resolve: signIn },
  { methods: ['POST'], path: '/acs', resolve: consumeAssertion },
  { methods: ['POST'], path: '/logout', label: 'Sign out', resolve: signOut },
  { methods: ['GET', 'POST'], path: '/sls', resolve: singleLogoutService },
];

function showHome(context: Context): Response {
  const visitor = currentVisitor(context);
  return visitor ? homePage(context, visitor) : signInPage(context);
}

function showAttributes(context: Context): Response {
  const visitor = currentVisitor(context);
  return visitor ? attributesPage(context, visitor) : signInPage(context, { returnTo: 'attributes' });
}

async function publishMetadata(context: Context): Promise<Response> {
  const { publishSpMetadata } = await loadSamlSp();
  return publishSpMetadata(context, { acsUrl: `${context.base}/acs`, slsUrl: `${context.base}/sls` });
}

async function signIn(context: Context): Promise<Response> {
  const { requestSignIn } = await loadSamlSp();
  const [connection] = registrationsOf(context);
  context.step.notes.push({ kind: 'discovery', way: 'button', idp: connection.tenant.name, asked: true });
  return requestSignIn(context, connection, { relayState: context.form.get('return_to') || undefined });
}

async function consumeAssertion(context: Context): Promise<Response> {
  const { acceptResponse, postedResponse } = await loadSamlSp();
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
  return (await loadSamlSp()).requestLogout(context, connection, subject);
}
