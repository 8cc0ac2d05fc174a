// The SAML apps that each session has signed in to, which single logout has to tell.
import { SESSION_SECONDS } from '../../core/directory/sessions.ts';
import { defineTable, type PartyView } from '../../core/sandbox/table.ts';

/** Holds the ID of the LogoutRequest that the browser was last sent to an app with. */
export const LOGOUT_COOKIE = 'logout';

export interface Participant {
  appId: number;
  nameId: string;
  nameIdFormat: string;
  sessionIndex: string;
}

const participants = defineTable<Participant[]>('saml-participants', SESSION_SECONDS);

export function listParticipants(view: PartyView, sessionId: string): Participant[] {
  return participants.get(view, sessionId) ?? [];
}

/** An app has one entry in a session: that of its latest response. */
export function addParticipant(view: PartyView, sessionId: string, participant: Participant): void {
  participants.put(view, sessionId, [...othersThan(view, sessionId, participant.appId), participant]);
}

/** Lists and removes them all. */
export function takeParticipants(view: PartyView, sessionId: string): Participant[] {
  return participants.take(view, sessionId) ?? [];
}

function othersThan(view: PartyView, sessionId: string, appId: number): Participant[] {
  return listParticipants(view, sessionId).filter((participant) => participant.appId !== appId);
}
