import { isGranted, requireAppOf } from '../../core/directory/apps.ts';
import { parametersOf, type TenantContext } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { withQuery } from '../../core/http/urls.ts';
import { quote } from '../../formats/refusal.ts';
import { chooseAuthnContext } from '../../formats/saml/authn-context.ts';
import { type AuthnRequest, readAuthnRequest } from '../../formats/saml/authn-request.ts';
import { POST_BINDING, REDIRECT_BINDING } from '../../formats/saml/names.ts';
import { StatusRefusal } from '../../formats/saml/status.ts';
import { type SignedIn, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { defineWaitingRoom } from '../../sign-in/waiting-room.ts';
import { RESUME_PATH, type SamlApp } from './addresses.ts';
import { chooseNameIdFormat } from './name-id.ts';
import { checkRelayStateQuirk, checkSubjectQuirk } from './quirks.ts';
import { receive } from './receive.ts';
import { checkDestination, checkIssuer, checkSigned, chooseAcsUrl } from './request-checks.ts';
import { respond, respondWithStatus, type SsoRequest } from './respond.ts';

/** A request that has been checked to come from the app, and where its answer goes. */
interface Trusted {
  request: AuthnRequest;
  reply: SsoRequest;
}

const waitingRoom = defineWaitingRoom<SsoRequest>(RESUME_PATH, respond);

export const resumeSignOn = waitingRoom.route.resolve;

/** SAML profiles §4.1.4.1. */
export async function singleSignOn(context: TenantContext): Promise<Response> {
  const app = requireAppOf(context, context.segments.appId, 'saml');
  const parameters = parametersOf(context);
  if (!parameters.has('SAMLRequest')) return launchInstead(context, app, parameters.get('RelayState'));
  const { xml, relayState, signed } = await receive(context, app, 'SAMLRequest');
  const request = readAuthnRequest(xml);
  checkIssuer(context, app, request);
  checkSigned(app, signed);
  checkDestination(context, app, request, signed);
  const acsUrl = chooseAcsUrl(context, app, request);
  checkSubjectQuirk(context.tenant, request.subject);
  checkRelayStateQuirk(context.tenant, relayState);

  return answer(context, { request, reply: { app, inResponseTo: request.id, relayState, acsUrl } });
}

/** Without a request, the endpoint serves as the app's launch link. */
function launchInstead(context: TenantContext, app: SamlApp, relayState: string | null): Response {
  return redirect(context, withQuery(`${context.base}/start/${app.id}`, { RelayState: relayState }));
}

async function answer(context: TenantContext, trusted: Trusted): Promise<Response> {
  try {
    return await signInOrRespond(context, trusted);
  } catch (error) {
    if (error instanceof StatusRefusal) return respondWithStatus(context, trusted.reply, error);
    throw error;
  }
}

function signInOrRespond(context: TenantContext, { request, reply }: Trusted): Response | Promise<Response> {
  const { app } = reply;
  checkBinding(request);
  const nameIdFormat = chooseNameIdFormat(app, request.nameIdFormat);
  const accepted = { ...reply, nameIdFormat, authnContext: chooseAuthnContext(request.authnContext) };
  const signedIn = request.forceAuthn ? undefined : whoIsSignedIn(context);
  if (request.isPassive) checkNeedsNoPage(app, request, signedIn);
  if (signedIn) return respond(context, accepted, signedIn);
  return waitingRoom.wait(context, accepted, {
    hint: request.subject,
    appId: app.id,
    fresh: request.forceAuthn,
  });
}

// Some SPs name the binding of their own request here. They are answered by HTTP-POST all the same.
function checkBinding({ protocolBinding }: AuthnRequest): void {
  if (!protocolBinding || [POST_BINDING, REDIRECT_BINDING].includes(protocolBinding)) return;
  throw new StatusRefusal(
    'UnsupportedBinding',
    `The ProtocolBinding is ${quote(protocolBinding)}, and responses are sent by HTTP-POST only.`,
    `Ask for ${POST_BINDING}.`,
  );
}

// SAML core §3.4.1: a passive request is never shown a page, a refusal included.
function checkNeedsNoPage(app: SamlApp, request: AuthnRequest, signedIn: SignedIn | undefined): void {
  if (!signedIn) {
    throw new StatusRefusal(
      'NoPassive',
      `The request is passive, and ${request.forceAuthn ? 'ForceAuthn needs a new sign-in' : 'nobody is signed in'}.`,
      'Send a request without IsPassive to have the user sign in.',
    );
  }
  if (isGranted(app, signedIn.user)) return;
  throw new StatusRefusal(
    'RequestDenied',
    `The user is not granted ${app.name} (app ${app.id}).`,
    "Give the user one of the app's roles.",
  );
}
