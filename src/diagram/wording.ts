// Arrows and notes in words, for the diagram, its text form and the exports.
import type { Note } from '../../mock-idp/control/types.ts';
import type { Arrow } from './sequence.ts';

const WAYS = new Map([
  ['button', 'the sign-in button'],
  ['login-button', 'its login button'],
  ['user-attribute', "the user's Trusted IdP setting"],
  ['email-domain', 'the email domain'],
  ['initiate-url', 'the initiate URL'],
  ['default-idp', 'being the default IdP'],
  ['sso-start-page', "the user's SSO start page"],
]);

export const CHANNELS: Record<Arrow['kind'], string> = {
  request: 'front channel',
  page: 'front channel',
  carried: 'front channel via the browser',
  call: 'back channel',
};

/** The tag that a note puts on its arrow. There is none if the arrow's label already says the same. */
export function tagOf(note: Note): string | undefined {
  switch (note.kind) {
    case 'discovery':
      // The lab's table counts a discovery only if the user had to choose, and the tags must agree with it.
      return note.asked ? 'discovery' : 'IdP known';
    case 'provisioned':
      return 'JIT';
    case 'signed-in':
      return 'signed in';
    case 'hook':
    case 'fault':
    case 'warning':
      return note.kind;
    default:
      return undefined;
  }
}

export function sentenceOf(note: Note): string | undefined {
  switch (note.kind) {
    case 'discovery': {
      const way = WAYS.get(note.way) ?? `the way "${note.way}"`;
      return `${note.idp} was chosen by ${way}. The user was ${note.asked ? '' : 'not '}asked.`;
    }
    case 'provisioned':
      return `The account ${String(note.user.username)} was made just in time.`;
    case 'signed-in':
      return `${note.user} was signed in.`;
    case 'hook':
      return `The pre-authentication hook ${note.allowed ? 'allowed' : 'denied'} the sign-in${note.policy ? `, with the policy ${note.policy}` : ''}.`;
    case 'fault':
      return `The fault ${note.name} was applied.`;
    case 'resent':
      return 'The form came from another site, so the browser posted it again with its cookies.';
    case 'warning':
      return note.text;
    default:
      return undefined;
  }
}

export function titleOf({ label, detail }: Arrow): string {
  return detail ? `${label} (${detail})` : label;
}

/** What happened at the answering party, one sentence each. */
export function remarksOf({ notes, failure }: Arrow): string[] {
  const remarks = notes.flatMap((note) => sentenceOf(note) ?? []);
  if (!failure) return remarks;
  return [...remarks, `Failed: ${failure.cause}`, ...(failure.fix ? [`What to change: ${failure.fix}`] : [])];
}

export function describe(arrow: Arrow): string {
  const route = `${arrow.from.name} to ${arrow.to.name}, ${CHANNELS[arrow.kind]}: ${titleOf(arrow)}.`;
  return [route, ...remarksOf(arrow)].join(' ');
}
