// Ties a tenant's session to a browser, by cookie.
import type { User } from '../config/schema.ts';
import { closeSession, openSession, type Session, sessions } from '../core/directory/sessions.ts';
import { standingOf } from '../core/directory/standing.ts';
import type { TenantContext } from '../core/http/context.ts';
import { clearCookie, readCookie, setCookie } from '../core/http/cookies.ts';
import { recordSignOut } from './sign-in-events.ts';

export interface SignedIn {
  user: User;
  session: Session;
}

export const SESSION_COOKIE = 'session';

export function cookieValue({ id, secret }: Session): string {
  return `${id}.${secret}`;
}

function sessionOfCookie(context: TenantContext): Session | undefined {
  const [id, secret] = readCookie(context, SESSION_COOKIE)?.split('.') ?? [];
  const session = sessions.get(context, id);
  return session?.secret === secret ? session : undefined;
}

/** Who is signed in at this tenant, in this browser. */
export function whoIsSignedIn(context: TenantContext): SignedIn | undefined {
  const session = sessionOfCookie(context);
  const user = session && standingOf(context, session).user;
  return session && user ? { user, session } : undefined;
}

export function startSession(context: TenantContext, user: User, authenticatedAt?: number): SignedIn {
  const session = openSession(context, user, sessionOfCookie(context), authenticatedAt);
  setCookie(context, SESSION_COOKIE, cookieValue(session));
  context.step.notes.push({ kind: 'signed-in', user: user.username });
  return { user, session };
}

/** Ends a session, whichever browser holds it. Ending it a second time records nothing. */
export function signOutOf(context: TenantContext, session: Session): void {
  const user = sessions.get(context, session.id) && standingOf(context, session).user;
  closeSession(context, session);
  if (user) recordSignOut(context, user);
}

export function endSession(context: TenantContext): void {
  const session = sessionOfCookie(context);
  if (session) signOutOf(context, session);
  clearCookie(context, SESSION_COOKIE);
}
