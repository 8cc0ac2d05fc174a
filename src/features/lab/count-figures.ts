import type { Note, TraceStep } from '../../../mock-idp/control/types.ts';
import type { Figures } from './lab-record.ts';

/** The notes of one kind, each with the party that made it. */
export function notesOf<Kind extends Note['kind']>(
  steps: TraceStep[],
  kind: Kind,
): (Extract<Note, { kind: Kind }> & { party: string })[] {
  const isWanted = (note: Note): note is Extract<Note, { kind: Kind }> => note.kind === kind;
  return steps.flatMap(({ notes, to }) => notes.filter(isWanted).map((note) => ({ ...note, party: to })));
}

/** A party counts as one login UI, however many sign-in pages it shows. */
export function countFigures(steps: TraceStep[]): Figures {
  const parties = (notes: { party: string }[]): number => new Set(notes.map(({ party }) => party)).size;
  return {
    loginUis: parties(notesOf(steps, 'login-ui')),
    discoveries: parties(notesOf(steps, 'discovery').filter(({ asked }) => asked)),
    samlRequests: countMessages(steps, 'SAMLRequest'),
    samlResponses: countMessages(steps, 'SAMLResponse'),
  };
}

/** Counts distinct messages, because a message that the mock both sends and receives is in the trace twice. */
function countMessages(steps: TraceStep[], name: string): number {
  const decoded = steps.flatMap(({ request, response }) => [...request.decoded, ...response.decoded]);
  return new Set(decoded.flatMap((each) => (each.kind === 'xml' && each.name === name ? [each.xml] : [])))
    .size;
}
