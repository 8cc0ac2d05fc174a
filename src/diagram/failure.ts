import type { Message, Note, Party, TraceStep } from '../../mock-idp/control/types.ts';
import { samlOf, textOf } from './labels.ts';

export interface Failure {
  title: string;
  cause: string;
  fix?: string;
}

export function refusalIn(notes: Note[]): Failure | undefined {
  return notes.find((note) => note.kind === 'refusal');
}

/** An error that travels in a message: OAuth's `error`, or a SAML status. */
export function errorIn(message: Message, { name }: Party): Failure | undefined {
  const saml = samlOf(message);
  const code = saml?.error ?? textOf(message, 'error');
  if (!code) return undefined;
  const description = saml?.status_message ?? textOf(message, 'error_description');
  return {
    title: code,
    cause: `${name} sent ${saml?.error ? 'the SAML status' : 'the error'} ${code}${description ? `: ${description}` : '.'}`,
    fix: `Look at the request before it, and at the settings and log of ${name}.`,
  };
}

export function badStatus({ status, parties: { to } }: TraceStep): Failure | undefined {
  if (status >= 400)
    return { title: `Status ${status}`, cause: `${to.name} answered with status ${status}.` };
  if (status > 0) return undefined;
  return {
    title: 'No answer',
    cause: `${to.name} could not be reached, or took too long.`,
    fix: 'Check that it is running, and that the config has its URL right.',
  };
}
