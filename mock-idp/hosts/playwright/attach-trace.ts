import type { TestInfo } from '@playwright/test';
import type { Control } from '../../control/client.ts';
import type { TraceStep } from '../../control/types.ts';
import { messageOf } from '../../formats/refusal.ts';

/** Adds the sandbox's trace to the report, both as a summary and in full. */
export async function attachTrace(control: Control, testInfo: TestInfo): Promise<void> {
  const attachSummary = (body: string): Promise<void> =>
    testInfo.attach('launchpath-summary', { body, contentType: 'text/plain' });
  // A failure to read the trace must not hide the test's own failure.
  const steps = await control.trace().catch((error) => attachSummary(`No trace. ${messageOf(error)}`));
  if (!steps) return;
  await attachSummary(summarise(steps));
  await testInfo.attach('launchpath-trace', {
    body: JSON.stringify(steps, null, 2),
    contentType: 'application/json',
  });
}

/** Refusals come first, since a terminal shows only the start of an attachment. */
function summarise(steps: TraceStep[]): string {
  if (steps.length === 0) return "No request reached this test's sandbox.";
  return [...steps.flatMap(findingsOf), ...steps.map(lineOf)].join('\n');
}

function findingsOf({ id, notes }: TraceStep): string[] {
  return notes.flatMap((note) => {
    if (note.kind === 'refusal') return `Step ${id} was refused. ${note.title}: ${note.cause}`;
    if (note.kind === 'warning') return `Step ${id} has a warning. ${note.text}`;
    return note.kind === 'fault' ? `Step ${id} met the fault ${note.name}.` : [];
  });
}

function lineOf({ id, from, to, method, url, status }: TraceStep): string {
  return `${id}. ${from} -> ${to}: ${method} ${url.replace(/[?#].*/, '')} ${status}`;
}
