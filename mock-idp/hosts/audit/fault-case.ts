// Signs in to the app with one fault armed, and judges what the app did.
import { setTimeout as pause } from 'node:timers/promises';
import type { Fault } from '../../control/faults/catalogue.ts';
import type { TraceStep } from '../../control/types.ts';
import { quote } from '../../formats/refusal.ts';
import { type Baseline, isOpenAt } from './clean-sign-in.ts';
import { describePage, explainFailure } from './diagnosis.ts';
import { withoutQuery, type Page, type Visitor } from './driver.ts';
import { deliveries, parameter, redemptions } from './read-trace.ts';
import type { AuditCase, Verdict } from './result.ts';
import { type Audit, inSandbox, type Trial } from './sign-in.ts';

/** An app that refuses may start again by itself. A clean second try would then look like acceptance. */
const EVERY_TIME = 1000;
/** A little more than the Retry-After of the mock's 429. */
const BACK_OFF_MS = 1100;

type Judgement = Pick<AuditCase, 'verdict' | 'detail'>;

/** A fault that has fired, and where that left the browser. */
interface FiredFault {
  audit: Audit;
  baseline: Baseline;
  fault: Fault;
  trial: Trial;
  visitor: Visitor;
  page: Page;
  /** The step in which the fault first fired, and all later steps. */
  steps: TraceStep[];
}

/** `brokenAppHeadline` starts the error for an app that does not sign in though no fault fired. */
export async function runFault(
  audit: Audit,
  baseline: Baseline,
  fault: Fault,
  brokenAppHeadline: string,
): Promise<Judgement & { steps: TraceStep[] }> {
  const unfit = whyUnfit(baseline, fault);
  if (unfit) return { verdict: 'not-applicable', detail: unfit, steps: [] };
  const { account, app, home } = baseline;
  return inSandbox(audit, async (trial) => {
    const { sandbox, newVisitor, signIn } = trial;
    const requireSignedIn = async (page: Page): Promise<void> => {
      if (!page.signedIn)
        throw await explainFailure(audit, sandbox, brokenAppHeadline, page, await sandbox.trace());
    };
    const whyUnmet = async (): Promise<string | undefined> => (await sandbox.armedFaults())[0]?.unmet_reason;

    // The second sign-in is in another browser, since the first is signed in whatever the app does next.
    if (fault.step === 'second-sign-in')
      await requireSignedIn(await signIn(await newVisitor(account), account, { patient: true }));
    const times = fault.outcome === 'refuse' ? EVERY_TIME : 1;
    await sandbox.armFault(fault.name, { tenant: app.tenant, app: app.id, times });
    const visitor = await newVisitor(account);
    let page = await signIn(visitor, account, { patient: fault.outcome === 'accept' });

    // A page with scripts may only have been slow.
    if (!page.signedIn && !page.stop && (await whyUnmet()))
      page = await signIn(visitor, account, { patient: true });
    if (await whyUnmet()) {
      // This comes before the next page is opened, because an app may show its text only just after a sign-in.
      await requireSignedIn(page);
      // Some apps call userinfo or refresh only when a further page is opened.
      if (home && fault.step !== 'sign-in') page = await visitor.open(home.url, { patient: true });
    }
    const unmet = await whyUnmet();
    const steps = stepsSinceFault(await sandbox.trace());
    const judgement: Judgement = unmet
      ? { verdict: 'not-applicable', detail: unmet }
      : await judge({ audit, baseline, fault, trial, visitor, page, steps });
    return { ...judgement, steps: await sandbox.trace() };
  });
}

function whyUnfit({ protocol, flow }: Baseline, fault: Fault): string | undefined {
  if (fault.protocol !== protocol)
    return `The fault is for ${fault.protocol.toUpperCase()}, and the app uses ${protocol.toUpperCase()}.`;
  const flows = new Set([...fault.flows, ...fault.optional_flows]);
  if (flows.has(flow)) return undefined;
  return `The fault is for the ${[...flows].join(' or ')} flow, and the app uses the ${flow} flow.`;
}

function stepsSinceFault(steps: TraceStep[]): TraceStep[] {
  return steps.slice(steps.findIndex(({ notes }) => notes.some(({ kind }) => kind === 'fault')));
}

async function judge(fired: FiredFault): Promise<Judgement> {
  const { fault, page } = fired;
  if (page.stop?.kind === 'no-answer') return crashed(page);
  if (fault.outcome === 'accept') return judgeAcceptance(fired);
  return fault.outcome === 'recover' ? judgeRecovery(fired) : judgeRefusal(fired);
}

function crashed(page: Page): Judgement {
  return { verdict: 'fail', detail: `The app crashed or hung. ${describePage(page)}` };
}

/** The app did not do what a careful app does. That is a failure only if the spec requires it in this flow. */
function missed({ fault, baseline }: FiredFault, detail: string): Judgement {
  const verdict: Verdict = fault.optional_flows.includes(baseline.flow) ? 'warn' : 'fail';
  const remark = verdict === 'warn' ? ` The spec leaves this optional in the ${baseline.flow} flow.` : '';
  return { verdict, detail: detail + remark };
}

function judgeAcceptance(fired: FiredFault): Judgement {
  const { page } = fired;
  if (page.signedIn) return { verdict: 'pass', detail: 'The app signed in.' };
  return missed(fired, `The app did not sign in. ${describePage(page)}`);
}

async function judgeRecovery(fired: FiredFault): Promise<Judgement> {
  const { baseline, fault, trial, visitor, page, steps } = fired;
  if (page.signedIn) {
    if (fault.step === 'sign-in' && redemptions(steps).length === 0)
      return { verdict: 'fail', detail: 'The app signed in, though it never got any tokens.' };
    return { verdict: 'pass', detail: 'The app got over the failure by itself, and signed in.' };
  }
  const tryAgain = (): Promise<Page> => trial.signIn(visitor, baseline.account, { patient: true });
  let next = await tryAgain();
  if (!next.signedIn && !next.stop) next = await pause(BACK_OFF_MS).then(tryAgain);
  if (next.signedIn) return { verdict: 'pass', detail: `${describePage(page)} The next try signed in.` };
  return missed(fired, `The app did not sign in at the next try either. ${describePage(next)}`);
}

async function judgeRefusal(fired: FiredFault): Promise<Judgement> {
  const { audit, baseline, fault, visitor, page } = fired;
  const { home } = baseline;
  // An app may show an error, and have started a session all the same.
  const last = page.signedIn || !home ? page : await visitor.open(home.url);
  if (last.stop?.kind === 'no-answer') return crashed(last);
  const seemsSignedIn = last.signedIn || (home?.isGuarded === true && isOpenAt(last, home.url));
  if (!seemsSignedIn) return { verdict: 'pass', detail: `The app did not sign in. ${describePage(page)}` };

  if (fault.other_user_suffix) return judgeName(baseline.subject, fault.other_user_suffix, last);
  const expected = quote(audit.options.expect);
  if (!last.signedIn) {
    return undecided(
      `${withoutQuery(last.url)} opened, which it does not without a sign-in, but it does not show ${expected}. Give --expect a text that is the same for every user.`,
    );
  }
  if (fault.step === 'userinfo') return judgeUserinfo(fired, last);
  if (fault.step === 'refresh' && (await hasSignedInAgain(fired)))
    return { verdict: 'pass', detail: 'The app gave up its tokens, and started a new sign-in.' };
  const before =
    last === page ? 'The app signed in' : `${describePage(page)} But the app signed in all the same`;
  return missed(fired, `${before}: ${withoutQuery(last.url)} shows ${expected}.`);
}

async function hasSignedInAgain({ audit, trial }: FiredFault): Promise<boolean> {
  return deliveries(audit.mock, stepsSinceFault(await trial.sandbox.trace())).length > 0;
}

function undecided(reason: string): Judgement {
  return { verdict: 'warn', detail: `The audit cannot tell whether the app is right. ${reason}` };
}

/** The message is valid, and names someone whose name starts with the user's. */
function judgeName(name: string, suffix: string, { text }: Page): Judgement {
  const whole = name + suffix;
  if (text.includes(whole))
    return { verdict: 'pass', detail: `The app read the whole name, ${quote(whole)}.` };
  if (text.includes(name))
    return {
      verdict: 'fail',
      detail: `The app signed in as ${quote(name)}, and the message names ${quote(whole)}.`,
    };
  return undecided(`It signed in, and its page shows neither ${quote(name)} nor ${quote(whole)}.`);
}

/** The ID token was good, so the app may sign in. It only must not use the userinfo response. */
function judgeUserinfo({ baseline, steps: [step] }: FiredFault, { text }: Page): Judgement {
  const wrong = step && parameter(step.response, 'sub');
  if (wrong && text.includes(wrong) && !text.replaceAll(wrong, '').includes(baseline.subject))
    return {
      verdict: 'fail',
      detail: `The app signed in, and shows the response's subject, ${quote(wrong)}.`,
    };
  return undecided('It signed in, which is right only if it used nothing from the userinfo response.');
}
