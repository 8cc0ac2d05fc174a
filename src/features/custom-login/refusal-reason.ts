// OneLogin's API refuses with a short text and no code. The mock's trace has the stable reason behind it.
import type { TraceIndex, TraceStep } from '../../../mock-idp/control/types.ts';
import { callControl } from '../../control/call-control.ts';

const APP_SERVER = 'sp/custom-login';

export async function lastStepId(): Promise<number> {
  const index = await callControl<TraceIndex>('/trace/index');
  return (index.status === 'ok' && index.value.ids.at(-1)) || 0;
}

/** Why the tenant last refused the app server after the given step. Undefined if the trace cannot be read. */
export async function refusalReasonAfter(stepId: number): Promise<string | undefined> {
  const trace = await callControl<TraceStep[]>(`/trace?after=${stepId}`);
  if (trace.status === 'failed') return undefined;
  return trace.value
    .filter(({ from }) => from === APP_SERVER)
    .flatMap(({ notes }) => notes)
    .findLast((note) => note.kind === 'refusal')?.reason;
}
