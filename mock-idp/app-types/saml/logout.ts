// The IdP's single logout endpoint (SAML profiles §4.4).
import { requireAppOf } from '../../core/directory/apps.ts';
import { type Session, sessions } from '../../core/directory/sessions.ts';
import { parametersOf, type TenantContext } from '../../core/http/context.ts';
import { reportRefusal } from '../../core/http/refusals.ts';
import { redirect } from '../../core/http/replies.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { randomText } from '../../formats/random.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { hasBareTilde } from '../../formats/saml/bindings.ts';
import type { LogoutRequest } from '../../formats/saml/logout-messages.ts';
import { UNKNOWN_PRINCIPAL } from '../../formats/saml/logout-status.ts';
import { acceptLogoutRequest } from '../../sign-in/accept-logout-request.ts';
import { endSession, signOutOf, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';
import { fromApp, receiveFromApp } from './logout-channel.ts';
import { answerRequester, continueRound, startRound } from './logout-round.ts';
import { listParticipants, takeParticipants } from './participants.ts';

type Accepted = LogoutRequest & { appId: number; relayState?: string; bareTilde: boolean };

const postedRequests = defineTable<Accepted>('saml-posted-logouts', 60);

export async function singleLogout(context: TenantContext): Promise<Response> {
  const app = requireAppOf(context, context.segments.appId, 'saml');
  const parameters = parametersOf(context);
  if (parameters.has('SAMLResponse')) return continueRound(context, app);
  // Without a message, the endpoint serves as a sign-out link.
  if (!parameters.has('SAMLRequest')) return redirect(context, `${context.base}/logout`);
  const { xml, relayState } = await receiveFromApp(context, app, 'SAMLRequest');
  const request = await acceptLogoutRequest(context, xml, fromApp(context, app));
  const accepted = {
    ...request,
    appId: app.id,
    relayState,
    bareTilde: hasBareTilde(context.url.search, relayState),
  };
  if (context.request.method === 'GET') return logOut(context, app, accepted);
  // On plain http a post from another site carries no cookie, and the redirect that follows does.
  const postedId = randomText(22);
  postedRequests.put(context, postedId, accepted);
  return redirect(context, `${idpAddresses(context, app).sloUrl}/${postedId}`);
}

export async function resumePosted(context: TenantContext): Promise<Response> {
  const accepted = postedRequests.take(context, context.segments.postedId);
  if (!accepted) return redirect(context, `${context.base}/portal`);
  return logOut(context, requireAppOf(context, String(accepted.appId), 'saml'), accepted);
}

function logOut(context: TenantContext, app: SamlApp, request: Accepted): Promise<Response> {
  const { nameId, relayState, bareTilde } = request;
  const requester = { appId: app.id, requestId: request.id, relayState, bareTilde };
  const session = findSession(context, request);
  if (!session) return startRound(context, [], requester);
  const issued = listParticipants(context, session.id).find(({ appId }) => appId === app.id)?.nameId;
  // OneLogin's toolkits send the IdP's entity id when the app gives them no NameID.
  if (nameId !== undefined && nameId !== issued && nameId !== idpAddresses(context, app).entityId) {
    reportRefusal(context, wrongUser(app, nameId, issued));
    return answerRequester(context, requester, UNKNOWN_PRINCIPAL);
  }
  const others = takeParticipants(context, session.id).filter(({ appId }) => appId !== app.id);
  if (session === whoIsSignedIn(context)?.session) endSession(context);
  else signOutOf(context, session);
  return startRound(context, others, requester);
}

/** The session that the request names, or else the browser's. It is not an error if that session has already ended. */
function findSession(context: TenantContext, { sessionIndexes, appId }: Accepted): Session | undefined {
  if (sessionIndexes.length === 0) return whoIsSignedIn(context)?.session;
  return sessions
    .values(context)
    .find(({ id }) =>
      listParticipants(context, id).some(
        (each) => each.appId === appId && sessionIndexes.includes(each.sessionIndex),
      ),
    );
}

function wrongUser(app: SamlApp, received: string, issued: string | undefined): Refusal {
  return new Refusal({
    reason: 'logout-of-other-user',
    title: 'The SAML LogoutRequest names another user',
    cause: `Its NameID is ${quote(received)}, and in this session ${app.name} was given ${quote(issued)}.`,
    fix: 'Send the NameID of the assertion, unchanged.',
  });
}
