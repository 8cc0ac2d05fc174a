// The events of sign-ins, to the tenant and to its apps. A call that brings an API token gets the API's own types.
import type { App, User } from '../config/schema.ts';
import type { TenantView } from '../core/directory/tenant-view.ts';
import { recordEvent } from '../core/events/event-log.ts';
import { type EventFacts, named, namedUser } from '../core/events/event.ts';
import { simulationOf } from '../core/sandbox/simulation.ts';
import type { Refusal } from '../formats/refusal.ts';

export function recordSignIn(view: TenantView, user: User): void {
  recordVisit(view, { type: view.actor?.clientId ? 'signedInByApi' : 'signedIn', user: namedUser(user) });
}

/** Gives the refusal back, to be thrown. `who` is the name that was given, if no user has it. */
export function failedSignIn(view: TenantView, who: User | string, refusal: Refusal): Refusal {
  recordVisit(view, {
    type: view.actor?.clientId ? 'signInByApiFailed' : 'signInFailed',
    user: typeof who === 'string' ? { name: who } : namedUser(who),
    notes: refusal.cause,
  });
  return refusal;
}

export function recordAppSignIn(view: TenantView, app: App, user: User): void {
  recordVisit(view, { type: 'appSignedIn', user: namedUser(user), app: named(app) });
}

export function recordSignOut(view: TenantView, user: User): void {
  const facts: EventFacts = { type: 'signedOut', user: namedUser(user) };
  // A sign-out by the API is not the user's own act.
  if (view.actor?.clientId) recordEvent(view, facts);
  else recordVisit(view, facts);
}

function recordVisit(view: TenantView, facts: EventFacts): void {
  const { location, risk } = simulationOf(view);
  recordEvent(view, { ...facts, visit: { ip: location.ip, risk: risk.score > 0 ? risk : undefined } });
}
