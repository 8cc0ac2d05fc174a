// The XML libraries are slow to load, so the endpoints are imported at their first use.
import type { Route, TenantContext } from '../../core/http/context.ts';
import { readCookie } from '../../core/http/cookies.ts';
import { redirect } from '../../core/http/replies.ts';
import { endSession, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { SLO_PATH } from './addresses.ts';
import { takeParticipants } from './participants.ts';

/** Names the LogoutRequest that the browser was last sent off with. */
export const LOGOUT_COOKIE = 'logout';

/** IdP-initiated logout. The tenant's session ends first, whatever the apps then do. */
export async function logOutEverywhere(context: TenantContext): Promise<Response> {
  const session = whoIsSignedIn(context)?.session;
  const participants = session ? takeParticipants(context, session.id) : [];
  endSession(context);
  if (participants.length === 0 && !readCookie(context, LOGOUT_COOKIE))
    return redirect(context, `${context.base}/login`);
  const { startRound, resumeRound } = await import('./logout-round.ts');
  return session ? startRound(context, participants) : resumeRound(context);
}

export const samlLogoutRoutes: Route[] = [
  {
    methods: ['GET', 'POST'],
    path: `${SLO_PATH}/:appId`,
    resolve: async (context) => (await import('./logout.ts')).singleLogout(context),
  },
  {
    methods: ['GET'],
    path: `${SLO_PATH}/:appId/:postedId`,
    resolve: async (context) => (await import('./logout.ts')).resumePosted(context),
  },
];
