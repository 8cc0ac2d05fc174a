import type { User } from '../../config/schema.ts';
import { randomText } from '../../formats/random.ts';
import { revoke } from '../sandbox/revocations.ts';
import { defineTable } from '../sandbox/table.ts';
import { type Held, heldBy, standingOf } from './standing.ts';
import type { TenantView } from './tenant-view.ts';

export const SESSION_SECONDS = 24 * 3600;

export interface Session extends Held {
  /** Public: OIDC's `sid`, and SAML's SessionIndex. */
  id: string;
  /** Only the browser knows this value, which proves that the session is its own. */
  secret: string;
  /** When the person last proved who they are, here or at a Trusted IdP. */
  authenticatedAt: number;
  /** Changes at each sign-in, so that a request that demands a fresh sign-in can tell when one has happened. */
  authentication: string;
  /** Shared by every token issued in this session, so that one revocation ends them all. */
  tokenFamily: string;
}

export const sessions = defineTable<Session>('sessions', SESSION_SECONDS);

/** Starts a session. If the same user signs in again, the session keeps its id and its tokens stay valid. */
export function openSession(
  view: TenantView,
  user: User,
  previous?: Session,
  authenticatedAt = view.now,
): Session {
  const kept = previous && standingOf(view, previous).user?.id === user.id ? previous : undefined;
  if (previous && !kept) closeSession(view, previous);
  const session: Session = {
    id: kept?.id ?? crypto.randomUUID(),
    secret: randomText(32),
    ...heldBy(view, user.id),
    authenticatedAt,
    authentication: randomText(8),
    tokenFamily: kept?.tokenFamily ?? randomText(12),
  };
  sessions.put(view, session.id, session);
  return session;
}

export function revokeSessionTokens(view: TenantView, session: Session): void {
  revoke(view, session.tokenFamily);
  session.tokenFamily = randomText(12);
}

export function closeSession(view: TenantView, session: Session): void {
  revokeSessionTokens(view, session);
  sessions.take(view, session.id);
}
