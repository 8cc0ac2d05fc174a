// The SAML apps that each session has signed in to, which single logout has to tell.
import { SESSION_SECONDS } from '../../core/directory/sessions.ts';
import { defineTable, type Scope } from '../../core/sandbox/table.ts';

export interface Participant {
  appId: number;
  nameId: string;
  nameIdFormat: string;
  sessionIndex: string;
}

const participants = defineTable<Participant[]>('saml-participants', SESSION_SECONDS);

export function listParticipants(scope: Scope, sessionId: string): Participant[] {
  return participants.get(scope, sessionId) ?? [];
}

/** An app has one entry in a session: that of its latest response. */
export function addParticipant(scope: Scope, sessionId: string, participant: Participant): void {
  participants.put(scope, sessionId, [...othersThan(scope, sessionId, participant.appId), participant]);
}

/** Lists and removes them all. */
export function takeParticipants(scope: Scope, sessionId: string): Participant[] {
  return participants.take(scope, sessionId) ?? [];
}

function othersThan(scope: Scope, sessionId: string, appId: number): Participant[] {
  return listParticipants(scope, sessionId).filter((participant) => participant.appId !== appId);
}
