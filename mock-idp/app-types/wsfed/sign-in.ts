// WS-Federation 1.2 §13.2.2: the passive requestor's sign-in request.
import type { AppOf } from '../../config/schema.ts';
import { checkGranted, requireAppOf } from '../../core/directory/apps.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { type SignedIn, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { defineWaitingRoom } from '../../sign-in/waiting-room.ts';
import { loadWsFedXml } from './load-xml.ts';

interface TokenRequest {
  appId: number;
  wctx?: string;
}

export const waitingRoom = defineWaitingRoom<TokenRequest>('/wsfed/resume', grantToken);

export function signIn(
  context: TenantContext,
  app: AppOf<'wsfed'>,
  parameters: URLSearchParams,
): Response | Promise<Response> {
  checkRealm(app, parameters.get('wtrealm'));
  checkReply(context, app, parameters.get('wreply'));
  const maxAge = readMaxAge(parameters.get('wfresh'));
  const request = { appId: app.id, wctx: parameters.get('wctx') ?? undefined };
  const signedIn = whoIsSignedIn(context);
  if (signedIn && context.now - signedIn.session.authenticatedAt < (maxAge ?? Infinity) * 1000) {
    return grantToken(context, request, signedIn);
  }
  const hint = parameters.get('login_hint') || undefined;
  return waitingRoom.wait(context, request, {
    appId: app.id,
    hint,
    maxAge,
    fresh: maxAge === 0 || !!signedIn,
  });
}

async function grantToken(
  context: TenantContext,
  request: TokenRequest,
  signedIn: SignedIn,
): Promise<Response> {
  const app = requireAppOf(context, String(request.appId), 'wsfed');
  checkGranted(app, signedIn.user);
  const { sendToken } = await loadWsFedXml();
  return sendToken(context, app, signedIn, request.wctx);
}

function checkRealm(app: AppOf<'wsfed'>, realm: string | null): void {
  if (realm === app.wsfed.realm) return;
  throw new Refusal({
    reason: 'wsfed-wrong-realm',
    title: 'Wrong realm',
    cause: `The wtrealm is ${quote(realm)}; the realm of ${app.name} is ${quote(app.wsfed.realm)}.`,
    fix: "Send that realm, exactly as written, or change the app's realm.",
  });
}

function checkReply(context: TenantContext, app: AppOf<'wsfed'>, reply: string | null): void {
  const registered = absoluteUrl(context, app.wsfed.reply_url);
  if (!reply || reply === registered) return;
  throw new Refusal({
    reason: 'wsfed-unregistered-reply',
    title: 'Reply URL not registered',
    cause: `The wreply is ${quote(reply)}; the reply URL of ${app.name} is ${quote(registered)}.`,
    fix: "Send that URL, exactly as written, or change the app's reply_url.",
  });
}

/** In seconds; wfresh itself counts minutes. */
function readMaxAge(wfresh: string | null): number | undefined {
  if (!wfresh) return undefined;
  if (/^\d+$/.test(wfresh)) return Number(wfresh) * 60;
  throw new Refusal({
    reason: 'wsfed-invalid-wfresh',
    title: 'wfresh not understood',
    cause: `The wfresh is ${quote(wfresh)}, and must be a whole number of minutes.`,
    fix: 'Send 0 to force a new sign-in, or the greatest age that the app accepts.',
  });
}
