// Finds where a launch ends in the trace.
import type { TraceStep } from '../../../mock-idp/control/types.ts';
import type { Launch } from './lab-record.ts';

/** The steps up to the arrival and the app's own calls after it, without what the person did next. */
export function stepsOfRun(launch: Launch, trace: TraceStep[]): { steps: TraceStep[]; arrived: boolean } {
  const arrival = trace.findIndex((step) => isArrival(launch, step));
  if (arrival === -1) return { steps: trace, arrived: false };
  const belongs = ({ channel, to, method }: TraceStep): boolean =>
    channel === 'back' || (to === launch.app.party && method === 'GET');
  const end = trace.findIndex((step, index) => index > arrival && !belongs(step));
  return { steps: end === -1 ? trace : trace.slice(0, end), arrived: true };
}

/** A demo app notes its sign-in in the trace. For any other app, the launch ends when the hub sends the user there. */
function isArrival({ app, hub }: Launch, { to, notes, response }: TraceStep): boolean {
  if (app.party) return to === app.party && notes.some(({ kind }) => kind === 'signed-in');
  if (to !== `idp/${hub}` || notes.some(({ kind }) => kind === 'refusal')) return false;
  const target = withoutQuery(response.location ?? '');
  return !('error' in response.parameters) && app.return_urls.some((url) => withoutQuery(url) === target);
}

function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, '');
}
