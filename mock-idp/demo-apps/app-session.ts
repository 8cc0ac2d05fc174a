// A demo app's own session, which outlives a sign-out at its IdP.
import { SESSION_SECONDS } from '../core/directory/sessions.ts';
import type { Context } from '../core/http/context.ts';
import { clearCookie, readCookie, setCookie } from '../core/http/cookies.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { randomText } from '../formats/random.ts';
import type { LogoutSubject } from '../formats/saml/logout-messages.ts';

export interface Visitor {
  email: string;
  /** The attributes that the IdP sent for the visitor. */
  attributes: [name: string, values: string[]][];
  /** What a SAML logout has to name. */
  saml?: LogoutSubject;
  /** In an app with several IdPs, this records which IdP was chosen and how. */
  discovery?: { idpName: string; way?: string };
}

const COOKIE = 'session';
export const visitors = defineTable<Visitor>('visitors', SESSION_SECONDS);

export function currentVisitor(context: Context): Visitor | undefined {
  return visitors.get(context, readCookie(context, COOKIE));
}

export function signInVisitor(context: Context, visitor: Visitor): void {
  visitors.take(context, readCookie(context, COOKIE));
  const secret = randomText(32);
  visitors.put(context, secret, visitor);
  setCookie(context, COOKIE, secret);
  context.step.notes.push({ kind: 'signed-in', user: visitor.email });
}

export function signOutVisitor(context: Context): void {
  visitors.take(context, readCookie(context, COOKIE));
  clearCookie(context, COOKIE);
}
