// Reads from the trace how a launch ended, and whether its figures can be compared with those of other paths.
import type { TenantInfo, TraceStep } from '../../../mock-idp/control/types.ts';
import { countFigures, notesOf } from './count-figures.ts';
import type { Launch, Result, Row } from './lab-record.ts';
import { stepsOfRun } from './run-steps.ts';

type Verdict = Omit<Result, 'stepIds'>;
type Tenants = Pick<TenantInfo, 'key' | 'name'>[];

export function judgeRun(launch: Launch, trace: TraceStep[], tenants: Tenants): Result {
  const { steps, arrived } = stepsOfRun(launch, trace);
  const verdict = refused(steps) ?? (arrived ? finished(launch, steps, tenants) : unfinished(launch, steps));
  const stepIds = steps.map(({ id }) => id);
  const [fault] = notesOf(steps, 'fault');
  if (!fault) return { ...verdict, stepIds };
  const outcome = `${verdict.outcome} The fault ${fault.name} was applied.`;
  return { ...verdict, outcome, row: { notCounted: 'a fault was applied' }, stepIds };
}

/** A refusal that the person got past, such as a wrong password, does not end the run. */
function refused(steps: TraceStep[]): Verdict | undefined {
  const lastIndex = steps.findLastIndex((step) => notesOf([step], 'refusal').length > 0);
  const since = lastIndex === -1 ? [] : steps.slice(lastIndex);
  const [refusal] = notesOf(since, 'refusal');
  if (!refusal || notesOf(since.slice(1), 'signed-in').length > 0) return undefined;
  const outcome = `${refusal.title}. ${refusal.cause}`;
  return { outcome, failed: true, row: { notCounted: 'it was refused' } };
}

function unfinished({ app }: Launch, steps: TraceStep[]): Verdict {
  const verdict = (outcome: string, notCounted: string): Verdict => ({
    outcome,
    failed: false,
    row: { notCounted },
  });
  if (steps.every(({ channel }) => channel === 'back')) {
    const outcome = `No sign-in reached the mock: ${app.name} had a session already, or none was started there.`;
    return verdict(outcome, 'no sign-in was started');
  }
  if (steps.every(({ to, notes }) => to === app.party && notes.length === 0))
    return verdict(`${app.name} had a session already, and asked nobody.`, 'you were signed in already');
  return verdict(`You came back before the sign-in reached ${app.name}.`, 'it was not finished');
}

function finished(launch: Launch, steps: TraceStep[], tenants: Tenants): Verdict {
  const { app, hub, outsideIdp } = launch;
  const signIns = notesOf(steps, 'signed-in').filter(({ party }) => party.startsWith('idp/'));
  const [first] = signIns;
  const asked = notesOf(steps, 'login-ui').some(({ party }) => party === first?.party);
  // A spoke that already has a session records no sign-in, so the hub's is then the first in the trace.
  const byTrustedIdp = steps.some(
    ({ to, route }) => to === first?.party && route?.purpose === 'trusted-idp-answer',
  );
  const ending = app.party
    ? `reached ${app.name}`
    : `was sent on to ${app.name}, whose own checks are not traced`;
  const outside = byTrustedIdp && first?.party === `idp/${hub}` ? outsideIdp : undefined;
  if (first && steps.every(({ to, channel }) => channel === 'back' || to !== `idp/${hub}`)) {
    const outcome = `${first.user} ${ending} without going through the hub.`;
    return { outcome, failed: false, row: { notCounted: 'it did not go through the hub' } };
  }
  if (
    !first ||
    !(outside ?? (asked && !byTrustedIdp)) ||
    !signIns.some(({ party }) => party === `idp/${hub}`)
  ) {
    const outcome = `The launch used an earlier session, and ${ending}.`;
    return { outcome, failed: false, row: { notCounted: 'you were signed in already' } };
  }
  const place = outside ?? tenants.find(({ key }) => `idp/${key}` === first.party)?.name ?? first.party;
  const row: Row = {
    figures: countFigures(steps),
    ranWith: `${first.user} at ${place}, to ${app.name}`,
    remarks: remarksOn(launch, steps, outside),
  };
  return { outcome: `${first.user} signed in at ${place} and ${ending}.`, failed: false, row };
}

function remarksOn({ path, app, hint }: Launch, steps: TraceStep[], outside?: string): string[] {
  const unseen = (name: string): string =>
    `${name}’s own sign-in page is not in the trace, so it is not counted.`;
  return [
    notesOf(steps, 'discovery').some(({ way }) => way === 'default-idp') && 'With a default IdP.',
    hint && 'With the user in the link.',
    notesOf(steps, 'hook').length > 0 && 'With a hook.',
    path === 'direct' && !app.party && unseen(app.name),
    outside !== undefined && unseen(outside),
  ].filter((remark) => remark !== false);
}
