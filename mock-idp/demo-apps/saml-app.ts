// A SAML service provider. Its entity id is its base URL. The XML libraries load at its first sign-in.
import type { Context, Route } from '../http/context.ts';
import { redirect } from '../http/replies.ts';
import { absoluteUrl, tenantBase } from '../http/urls.ts';
import { quote, Refusal } from '../refusal.ts';
import { METADATA_PATH } from '../saml/addresses.ts';
import type { Connection } from '../saml/service-provider.ts';
import { currentVisitor, signInVisitor, signOutVisitor } from './app-session.ts';
import { signedInPage, signedOutPage } from './pages.ts';

export const samlAppRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/', resolve: showHome },
  { methods: ['POST'], path: '/login', resolve: signIn },
  { methods: ['POST'], path: '/acs', resolve: consumeAssertion },
  { methods: ['POST'], path: '/logout', resolve: signOut },
];

function showHome(context: Context): Response {
  const { idpName } = findConnection(context);
  const visitor = currentVisitor(context);
  return visitor ? signedInPage(context, idpName, visitor) : signedOutPage(context, idpName);
}

async function signIn(context: Context): Promise<Response> {
  const { requestSignIn } = await import('../saml/service-provider.ts');
  const connection = findConnection(context);
  context.step.notes.push({ kind: 'discovery', way: 'button', idp: connection.idpName, asked: true });
  return requestSignIn(context, connection);
}

/** The app has one page, so no RelayState is followed. */
async function consumeAssertion(context: Context): Promise<Response> {
  const { acceptResponse, postedResponse } = await import('../saml/service-provider.ts');
  const { response } = postedResponse(context);
  const { assertion } = await acceptResponse(context, findConnection(context), response);
  signInVisitor(context, { email: assertion.nameId, attributes: [...assertion.attributes] });
  return redirect(context, `${context.base}/`);
}

function signOut(context: Context): Response {
  signOutVisitor(context);
  return redirect(context, `${context.base}/`);
}

/** The config tells the app only where its IdP's metadata is, as an admin would. */
function findConnection(context: Context): Connection & { idpName: string } {
  const acsUrl = `${context.base}/acs`;
  for (const tenant of context.runtime.world.tenants.values()) {
    const app = tenant.apps.find(({ saml }) => saml && absoluteUrl(context, saml.acs_url) === acsUrl);
    if (!app) continue;
    const metadataUrl = `${tenantBase(context, tenant)}${METADATA_PATH}/${app.id}`;
    return { entityId: context.base, acsUrl, metadataUrl, idpName: tenant.name };
  }
  throw new Refusal({
    status: 404,
    title: `${context.brand.name} has no identity provider`,
    cause: `No tenant in the config has a SAML app whose acs_url is ${quote(acsUrl)}.`,
    fix: `Give a tenant an app with saml: { entity_id: /${context.party}, acs_url: /${context.party}/acs }.`,
  });
}
