// The apps that got a token in each session, so that a sign-out can reach them.
import { SESSION_SECONDS, type Session } from '../../core/directory/sessions.ts';
import { defineTable, type Scope } from '../../core/sandbox/table.ts';

const participants = defineTable<number[]>('wsfed-participants', SESSION_SECONDS);

export function addParticipant(scope: Scope, session: Session, appId: number): void {
  participants.put(scope, session.id, [...new Set(participants.get(scope, session.id)).add(appId)]);
}

export function takeParticipants(scope: Scope, session: Session | undefined): number[] {
  return participants.take(scope, session?.id) ?? [];
}
