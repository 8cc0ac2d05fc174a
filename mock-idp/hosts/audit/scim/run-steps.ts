// Runs the steps in order, and decides which can still run after a failure.
import type { TraceStep } from '../../../control/types.ts';
import type { AuditCase } from '../result.ts';
import { addMember, createGroup, removeMember } from './group-steps.ts';
import { createUser, findUnknownUser, findUser, refuseDuplicate, updateUser } from './joiner-steps.ts';
import {
  deleteUser,
  loseAccess,
  reactivateUser,
  regainAccess,
  restoreAccess,
  suspendUser,
} from './leaver-steps.ts';
import { type Judgement, type LifeCycle, requireActive, type ScimStep, StepFailure } from './life-cycle.ts';

const MAX_CALL_LENGTH = 1000;

/** A duplicate would confuse the look-up of `regainAccess`, so `refuseDuplicate` comes after it. */
export const STEPS = [
  findUnknownUser,
  createUser,
  findUser,
  updateUser,
  suspendUser,
  reactivateUser,
  loseAccess,
  regainAccess,
  refuseDuplicate,
  createGroup,
  addMember,
  removeMember,
  deleteUser,
];

export async function* runSteps(cycle: LifeCycle): AsyncGenerator<Omit<AuditCase, 'repeat'>> {
  /** For each step that failed or could not run, the step whose failure is the cause. */
  const causes = new Map<string, string>();
  let lastFailed: string | undefined;
  let stoppedBy: string | undefined;
  let traceStart = 0;

  for (const step of STEPS) {
    const { name, expected, spec } = step;
    const start = performance.now();
    const unfit = step.whyNot?.(cycle.app);
    if (!unfit && !stoppedBy && !step.needs && lastFailed && !(await recover(cycle))) stoppedBy = lastFailed;
    const cause = stoppedBy ?? causes.get(step.needs ?? '');
    if (cause) causes.set(name, cause);
    const reason = unfit || (cause && `Not run, because ${cause} failed.`);
    if (!step.sharesCalls) traceStart = (await cycle.sandbox.traceIndex()).ids.at(-1) ?? 0;
    const judgement: Judgement = reason
      ? { verdict: 'not-applicable', detail: reason }
      : await judge(step, cycle);
    if (judgement.verdict === 'fail') {
      lastFailed = name;
      causes.set(name, name);
      if (step.isGate) stoppedBy = name;
    }
    const steps = reason ? [] : await cycle.sandbox.trace({ after: traceStart });
    const sent = [step.sent, callIn(steps)].filter(Boolean).join(' ');
    yield { fault: name, ...judgement, sent, expected, spec, steps, durationMs: performance.now() - start };
  }
}

async function judge(step: ScimStep, cycle: LifeCycle): Promise<Judgement> {
  try {
    return await step.run(cycle);
  } catch (error) {
    if (error instanceof StepFailure) return { verdict: 'fail', detail: error.message };
    throw error;
  }
}

/** Tries to give the user an active account after a failure, as each further step assumes. Tells whether it worked. */
async function recover(cycle: LifeCycle): Promise<boolean> {
  try {
    await restoreAccess(cycle);
    await requireActive(cycle, true);
    return true;
  } catch (error) {
    if (error instanceof StepFailure) return false;
    throw error;
  }
}

/** Gives the last call that wrote something, which is the one that is judged, or else the last read. */
function callIn(steps: TraceStep[]): string {
  const step = steps.findLast(({ method }) => method !== 'GET') ?? steps.at(-1);
  if (!step) return '';
  const { method, url, request } = step;
  const body = ['GET', 'DELETE'].includes(method) ? '' : ` ${JSON.stringify(request.parameters)}`;
  const call = `${method} ${url.replace(/^[^?]*(?=\/(Users|Groups)(\/|\?|$))/, '')}${body}`;
  return call.length > MAX_CALL_LENGTH ? `${call.slice(0, MAX_CALL_LENGTH)}…` : call;
}
