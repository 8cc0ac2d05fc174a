// The apps that got a token in each session, so that a sign-out can reach them.
import { SESSION_SECONDS, type Session } from '../../core/directory/sessions.ts';
import { defineTable, type PartyView } from '../../core/sandbox/table.ts';

const participants = defineTable<number[]>('wsfed-participants', SESSION_SECONDS);

export function addParticipant(view: PartyView, session: Session, appId: number): void {
  participants.put(view, session.id, [...new Set(participants.get(view, session.id)).add(appId)]);
}

export function takeParticipants(view: PartyView, session: Session | undefined): number[] {
  return participants.take(view, session?.id) ?? [];
}
