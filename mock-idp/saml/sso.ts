import { requireAppOf } from '../directory/apps.ts';
import { parametersOf, type TenantContext } from '../http/context.ts';
import { redirect } from '../http/replies.ts';
import { absoluteUrl, withQuery } from '../http/urls.ts';
import { whoIsSignedIn } from '../login/browser-session.ts';
import { quote, Refusal } from '../refusal.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';
import { type AuthnRequest, readAuthnRequest } from './authn-request.ts';
import { readPost, readRedirect } from './bindings.ts';
import { checkRelayStateQuirk, checkSubjectQuirk } from './quirks.ts';
import { respond } from './respond.ts';
import { waitingRoom } from './waiting-room.ts';

/** SAML profiles §4.1.4.1. A refused request gets a page: nothing is posted to an address that it named. */
export function singleSignOn(context: TenantContext): Response | Promise<Response> {
  const app = requireAppOf(context.tenant, context.segments.appId, 'saml');
  const parameters = parametersOf(context);
  if (!parameters.has('SAMLRequest')) return launchInstead(context, app, parameters.get('RelayState'));
  const read = context.request.method === 'POST' ? readPost : readRedirect;
  const { xml, relayState } = read(parameters, 'SAMLRequest');
  const request = readAuthnRequest(xml);
  checkIssuer(context, app, request);
  checkDestination(context, app, request);
  checkAcsUrl(context, app, request);
  checkSubjectQuirk(context.tenant, request.subject);
  checkRelayStateQuirk(context.tenant, relayState);

  const accepted = { app, inResponseTo: request.id, relayState };
  const signedIn = whoIsSignedIn(context);
  if (signedIn && !request.forceAuthn) return respond(context, accepted, signedIn);
  return waitingRoom.wait(context, accepted, {
    hint: request.subject,
    appId: app.id,
    fresh: request.forceAuthn,
  });
}

/** Without a request, the endpoint serves as the app's launch link. */
function launchInstead(context: TenantContext, app: SamlApp, relayState: string | null): Response {
  return redirect(context, withQuery(`${context.base}/start/${app.id}`, { RelayState: relayState }));
}

function checkIssuer(context: TenantContext, app: SamlApp, { issuer }: AuthnRequest): void {
  const expected = absoluteUrl(context, app.saml.entity_id);
  if (issuer === expected) return;
  throw new Refusal({
    title: 'The SAML request has the wrong issuer',
    cause: `Its Issuer is ${quote(issuer)}, and the entity id of ${app.name} (app ${app.id}) is ${quote(expected)}.`,
    fix: "Send that Issuer, or change the app's entity_id.",
  });
}

// SAML core §3.2.1.
function checkDestination(context: TenantContext, app: SamlApp, { destination }: AuthnRequest): void {
  const { redirectSsoUrl, postSsoUrl } = idpAddresses(context, app);
  const endpoint = destination?.replace(/\/?(\?.*)?$/s, '');
  if (!endpoint || endpoint === redirectSsoUrl || endpoint === postSsoUrl) return;
  throw new Refusal({
    title: 'The SAML request has the wrong destination',
    cause: `Its Destination is ${quote(destination)}, and ${quote(redirectSsoUrl)} or ${quote(postSsoUrl)} was expected.`,
    fix: "Take the SSO URL from the app's IdP metadata.",
  });
}

function checkAcsUrl(context: TenantContext, app: SamlApp, { acsUrl }: AuthnRequest): void {
  const registered = absoluteUrl(context, app.saml.acs_url);
  if (!acsUrl || acsUrl === registered) return;
  throw new Refusal({
    title: 'The SAML request has an unregistered ACS URL',
    cause: `It asks for the response at ${quote(acsUrl)}, and ${app.name} (app ${app.id}) has registered ${quote(registered)}.`,
    fix: "Ask for that URL, exactly as written, or change the app's acs_url.",
  });
}
