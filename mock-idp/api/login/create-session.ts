// /session_via_api_token: a browser trades a session token for the tenant's cookie, by form post or by script.
import * as z from 'zod';
import type { User } from '../../config/schema.ts';
import { isForm } from '../../core/http/body.ts';
import type { Context, Route, TenantContext } from '../../core/http/context.ts';
import { allowCredentials, preflight } from '../../core/http/cors.ts';
import { isCrossSitePost, postAgain } from '../../core/http/cross-site.ts';
import { warn } from '../../core/http/refusals.ts';
import { redirect, reply } from '../../core/http/replies.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { startSession } from '../../sign-in/browser-session.ts';
import { checkStatus, requireHolder } from '../../sign-in/rules.ts';
import { recordSignIn } from '../../sign-in/sign-in-events.ts';
import { refuseV1 } from '../envelope.ts';
import { checkFields, readJsonBody } from '../json-body.ts';
import { ORIGINS_HEADER, SESSION_TOKEN_SECONDS, type SessionGrant, sessionTokens } from './session-tokens.ts';

const bodySchema = z.object({ session_token: z.string().min(1) });

interface Presented {
  token: string;
  grant: SessionGrant;
  user: User;
}

export const createSessionRoute: Route = {
  methods: ['POST'],
  path: '/session_via_api_token',
  ownCrossSitePost: true,
  preflight: answerPreflight,
  resolve: (context) => (isFormPost(context) ? byFormPost(context) : byScript(context)),
  refuse: (context, refusal) =>
    isFormPost(context) ? redirect(context, `${context.base}/login`) : refuseV1(context, refusal),
};

/** A script can also send a form's content type, but the browser then marks the request as not being a navigation. */
function isFormPost({ request }: Context): boolean {
  const mode = request.headers.get('sec-fetch-mode') ?? 'navigate';
  return isForm(request) && (mode === 'navigate' || !request.headers.has('origin'));
}

function byFormPost(context: TenantContext): Response {
  if (isCrossSitePost(context)) {
    // The browser will post again from the mock's own page, so only this first post shows which page the user
    // came from.
    const grant = sessionTokens.get(context, context.form.get('session_token'));
    if (grant) grant.returnTo ??= postingPage(context);
    return postAgain(context);
  }
  const presented = readToken(context);
  redeem(context, presented);
  return redirect(context, presented.grant.returnTo ?? postingPage(context) ?? `${context.base}/portal`);
}

function byScript(context: TenantContext): Response {
  const presented = readToken(context);
  const origin = context.request.headers.get('origin');
  // A request without an Origin is not from another site. A service worker sees no Origin on calls from its
  // own page.
  if (origin !== null) checkOrigin(origin, presented.grant.origins);
  redeem(context, presented);
  allowCredentials(context);
  warnOfLostCookie(context);
  return reply(context, 200, null);
}

/**
 * A preflight carries neither the token nor the sandbox's cookie, so it passes if any live token allows its
 * origin.
 */
function answerPreflight(context: TenantContext): Response {
  const { runtime, party, request } = context;
  const origins = [...runtime.sandboxes.values()]
    .flatMap((sandbox) =>
      sessionTokens.values({ sandbox, party, now: runtime.now() + sandbox.clockOffsetMs }),
    )
    .flatMap((grant) => grant.origins);
  checkOrigin(request.headers.get('origin') ?? '', [...new Set(origins)]);
  allowCredentials(context);
  return preflight(context, ['POST'], 0);
}

function readToken(context: TenantContext): Presented {
  const { session_token: token } = isForm(context.request)
    ? checkFields(Object.fromEntries(context.form), bodySchema)
    : readJsonBody(context, bodySchema);
  const grant = sessionTokens.get(context, token);
  if (grant) return { token, grant, user: requireHolder(context, grant, invalidSessionToken) };
  throw invalidSessionToken(
    `It was used, is over ${SESSION_TOKEN_SECONDS} seconds old, or is not from ${context.tenant.name}.`,
  );
}

function invalidSessionToken(cause: string): Refusal {
  return new Refusal({
    reason: 'api-invalid-session-token',
    status: 401,
    title: 'Session token is invalid or expired',
    cause,
    fix: 'Get a new one from /api/1/login/auth.',
  });
}

function checkOrigin(origin: string, allowed: string[]): void {
  if (allowed.includes(origin)) return;
  throw new Refusal({
    reason: 'api-origin-not-allowed',
    status: 403,
    title: 'Origin is not allowed',
    cause: `The call comes from ${quote(origin)}; the origins that a live session token allows are: ${quoteAll(allowed)}.`,
    fix: `Name the page's origin in the ${ORIGINS_HEADER} header of the login call.`,
  });
}

function redeem(context: TenantContext, { token, grant, user }: Presented): void {
  checkStatus(context, user);
  sessionTokens.take(context, token);
  startSession(context, user, grant.authenticatedAt);
  recordSignIn(context, user);
}

function postingPage({ request, base }: Context): string | undefined {
  const referer = request.headers.get('referer') ?? '';
  return /^https?:\/\//.test(referer) && !referer.startsWith(`${base}/session_via_api_token`)
    ? referer
    : undefined;
}

function warnOfLostCookie(context: Context): void {
  const { request, base } = context;
  if (request.headers.get('sec-fetch-site') !== 'cross-site' || base.startsWith('https:')) return;
  const text = `On plain http a browser drops a cookie that another site's script receives. Post a form, serve the page from ${new URL(base).hostname} (any port), or use --https.`;
  warn(context, text);
}
