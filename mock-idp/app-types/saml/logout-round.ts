// After a tenant's session has ended, the browser carries a LogoutRequest to each of its apps in turn.
import { isApp, requireAppOf } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { clearCookie, readCookie, setCookie } from '../../core/http/cookies.ts';
import { reportRefusal, warn } from '../../core/http/refusals.ts';
import { redirect } from '../../core/http/replies.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { Refusal } from '../../formats/refusal.ts';
import { readPost, readRedirect } from '../../formats/saml/bindings.ts';
import {
  answersNothing,
  buildLogoutRequest,
  buildLogoutResponse,
  checkAddressing,
  readLogoutResponse,
} from '../../formats/saml/logout-messages.ts';
import { LOGGED_OUT, type LogoutStatus, PARTIAL_LOGOUT } from '../../formats/saml/logout-status.ts';
import { SUCCESS } from '../../formats/saml/names.ts';
import type { SamlApp } from './addresses.ts';
import { fromApp, receiveFromApp, sendToApp, toApp } from './logout-channel.ts';
import { onwardPage, partialLogoutPage } from './logout-pages.ts';
import { LOGOUT_COOKIE, type Participant } from './participants.ts';

/** The app whose LogoutRequest began the round. */
export interface Requester {
  appId: number;
  requestId: string;
  relayState?: string;
  bareTilde?: boolean;
}

interface Round {
  remaining: Participant[];
  asked: number;
  /** The names of the apps that were asked, and did not confirm. */
  failed: string[];
  /** Whether an app could not be asked, having no logout URL. */
  skipped: boolean;
  requester?: Requester;
}

// Browsers give up after twenty redirects in a row, and each app takes at least two.
const APPS_PER_NAVIGATION = 6;

/** Each round is stored under the ID of the LogoutRequest that awaits an answer. */
const rounds = defineTable<{ round: Round; appId: number; appName: string }>('saml-logout-rounds', 30 * 60);

export function startRound(
  context: TenantContext,
  remaining: Participant[],
  requester?: Requester,
): Promise<Response> {
  return askNext(context, { remaining, asked: 0, failed: [], skipped: false, requester });
}

/** Takes an app's LogoutResponse. One that fails a check does not keep the other apps from being told. */
export async function continueRound(context: TenantContext, app: SamlApp): Promise<Response> {
  const { xml } =
    context.request.method === 'POST'
      ? readPost(context.form, 'SAMLResponse')
      : readRedirect(context.url.searchParams, 'SAMLResponse');
  const { inResponseTo } = readLogoutResponse(xml);
  const waiting = rounds.get(context, inResponseTo);
  if (waiting?.appId !== app.id) throw answersNothing(inResponseTo);
  rounds.take(context, inResponseTo);
  try {
    await checkConfirmation(context, app);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reportRefusal(context, error);
    waiting.round.failed.push(app.name);
  }
  return askNext(context, waiting.round);
}

/** The browser is back with no answer from the app that it was sent to. */
export function resumeRound(context: TenantContext): Promise<Response> {
  const waiting = rounds.take(context, readCookie(context, LOGOUT_COOKIE));
  if (!waiting) return startRound(context, []);
  waiting.round.failed.push(waiting.appName);
  return askNext(context, waiting.round);
}

export async function answerRequester(
  context: TenantContext,
  { appId, requestId, relayState, bareTilde }: Requester,
  status: LogoutStatus,
): Promise<Response> {
  const app = requireAppOf(context, String(appId), 'saml');
  const addressing = toApp(context, app, 'SAMLResponse');
  if (!addressing) {
    warn(context, `${app.name} has no slo_url, so its LogoutRequest gets no response.`);
    return redirect(context, `${context.base}/portal`);
  }
  const xml = buildLogoutResponse(addressing, requestId, status, context.now);
  return sendToApp(context, app, { ...addressing, field: 'SAMLResponse', xml, relayState, bareTilde });
}

async function askNext(context: TenantContext, round: Round): Promise<Response> {
  const participant = round.remaining.shift();
  if (!participant) return finish(context, round);
  const app = directory.apps.get(context, participant.appId);
  // An app that was removed has no part in the session any more.
  if (!isApp(app, 'saml')) return askNext(context, round);
  const addressing = toApp(context, app, 'SAMLRequest');
  if (!addressing) {
    warn(context, `${app.name} has no slo_url, so it is not told of the logout.`);
    return askNext(context, { ...round, skipped: true });
  }
  const { id, xml } = buildLogoutRequest(addressing, participant, context.now);
  rounds.put(context, id, { round, appId: app.id, appName: app.name });
  setCookie(context, LOGOUT_COOKIE, id);
  round.asked += 1;
  return sendToApp(context, app, { ...addressing, field: 'SAMLRequest', xml }, (url) =>
    round.asked % APPS_PER_NAVIGATION === 0 ? onwardPage(context, app.name, url) : redirect(context, url),
  );
}

async function checkConfirmation(context: TenantContext, app: SamlApp): Promise<void> {
  const { root, status } = readLogoutResponse((await receiveFromApp(context, app, 'SAMLResponse')).xml);
  checkAddressing(root, fromApp(context, app));
  if (status[0] === SUCCESS) return;
  throw new Refusal({
    reason: 'logout-not-confirmed',
    title: `${app.name} did not sign the user out`,
    cause: `The status of its LogoutResponse is ${status.filter(Boolean).join(', ')}.`,
    fix: "Look for the reason in the app's log.",
  });
}

function finish(context: TenantContext, { failed, skipped, requester }: Round): Response | Promise<Response> {
  clearCookie(context, LOGOUT_COOKIE);
  if (requester)
    return answerRequester(context, requester, skipped || failed.length > 0 ? PARTIAL_LOGOUT : LOGGED_OUT);
  if (failed.length === 0) return redirect(context, `${context.base}/login`);
  return partialLogoutPage(context, failed);
}
