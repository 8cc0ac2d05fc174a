// The text that a failed test's report starts with.
import type { TraceStep } from '../../control/types.ts';

const MAX_OUTSIDE = 10;

export interface Findings {
  warnings: string[];
  steps: TraceStep[];
  /** The steps that were in none of the test's sandboxes, while it ran. */
  outside: TraceStep[];
  issuers: string[];
}

/** Refusals come first, since a terminal shows only the start of an attachment. */
export function summarise({ warnings, steps, outside, issuers }: Findings): string {
  const refusals = [...new Set(outside.flatMap(outsideRefusalsOf))];
  const mayHaveWrongIssuer = steps.length === 0 || refusals.length > 0;
  return [
    ...steps.flatMap(findingsOf),
    ...refusals.slice(0, MAX_OUTSIDE),
    ...(refusals.length > MAX_OUTSIDE ? [`${refusals.length - MAX_OUTSIDE} more were refused outside.`] : []),
    ...(refusals.length > 0 ? ['A request outside the sandbox may come from a test in another worker.'] : []),
    ...warnings,
    ...(steps.length === 0 ? ["No request reached this test's sandbox."] : []),
    ...(mayHaveWrongIssuer ? [`The mock's OIDC issuers: ${issuers.join(', ')}`] : []),
    ...steps.map(lineOf),
  ].join('\n');
}

function outsideRefusalsOf({ method, url, notes }: TraceStep): string[] {
  return notes.flatMap((note) =>
    note.kind === 'refusal'
      ? `Outside the sandbox, ${method} ${withoutQuery(url)} was refused. ${note.title}: ${note.cause} ${note.fix ?? ''}`.trim()
      : [],
  );
}

function findingsOf({ id, notes }: TraceStep): string[] {
  return notes.flatMap((note) => {
    if (note.kind === 'refusal') return `Step ${id} was refused. ${note.title}: ${note.cause}`;
    if (note.kind === 'warning') return `Step ${id} has a warning. ${note.text}`;
    return note.kind === 'fault' ? `Step ${id} met the fault ${note.name}.` : [];
  });
}

function lineOf({ id, from, to, method, url, status }: TraceStep): string {
  return `${id}. ${from} -> ${to}: ${method} ${withoutQuery(url)} ${status}`;
}

function withoutQuery(url: string): string {
  return url.replace(/[?#].*/, '');
}
