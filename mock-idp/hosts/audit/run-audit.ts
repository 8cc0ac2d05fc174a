// An audit: a clean sign-in, a sign-in for each fault, and another clean sign-in.
import { closest } from 'fastest-levenshtein';
import { type Fault, faults } from '../../control/faults/catalogue.ts';
import { messageOf, quote } from '../../formats/refusal.ts';
import { joinMock } from './audited-mock.ts';
import { browserDriver } from './browser-driver.ts';
import { CannotAudit } from './cannot-audit.ts';
import { type Baseline, learnApp, signInCleanly } from './clean-sign-in.ts';
import { runFault } from './fault-case.ts';
import { httpDriver } from './http-driver.ts';
import { repeatCommand } from './repeat-command.ts';
import type { AuditCase, AuditOptions, AuditResult } from './result.ts';
import type { Audit } from './sign-in.ts';

/** Rejects with a `CannotAudit` if it can give no verdicts. */
export async function runAudit(options: AuditOptions): Promise<AuditResult> {
  try {
    const chosen = options.faults && chooseFaults(options.faults);
    const startedAt = new Date().toISOString();
    const mock = await joinMock(options);
    const driver = options.browser ? await browserDriver(mock, options) : httpDriver(mock, options);
    try {
      return await auditApp({ options, mock, driver, startedAt }, chosen);
    } finally {
      await driver.close();
    }
  } catch (error) {
    throw error instanceof CannotAudit ? error : new CannotAudit(messageOf(error), { cause: error });
  }
}

function chooseFaults(names: string[]): Fault[] {
  const known = faults.filter(({ protocol }) => protocol !== 'api');
  const knownNames: string[] = known.map(({ name }) => name);
  const unknown = names.find((name) => !knownNames.includes(name));
  if (unknown === undefined) return known.filter(({ name }) => names.includes(name));
  throw new CannotAudit(
    `No fault of a sign-in is named ${quote(unknown)}. The nearest is ${quote(closest(unknown, knownNames))}.`,
  );
}

async function auditApp(audit: Audit, chosen: Fault[] | undefined): Promise<AuditResult> {
  const { options, mock, startedAt } = audit;
  const baseline = await learnApp(audit);
  const { app, protocol, flow, findings, account } = baseline;
  const results = await runCases(
    audit,
    baseline,
    chosen ?? faults.filter((each) => each.protocol === protocol),
  );
  return {
    startUrl: options.startUrl,
    app,
    protocol,
    flow,
    user: account.user.username,
    startedAt,
    durationMs: Date.now() - Date.parse(startedAt),
    results,
    findings,
    tenants: mock.tenants,
  };
}

async function runCases(audit: Audit, baseline: Baseline, chosen: Fault[]): Promise<AuditCase[]> {
  // Many apps limit how often they fetch the JWKS, and a token with an unknown key would use up that fetch.
  const rotationFirst = chosen.toSorted(
    (one, other) => Number(other.name === 'key-rotation') - Number(one.name === 'key-rotation'),
  );
  const results = new Map<Fault, AuditCase>();
  let lastFired: string | undefined;
  const brokenAppHeadline = (): string =>
    `The app no longer signs in without a fault, so its refusals prove nothing.${lastFired ? ` The last fault that it met was ${lastFired}.` : ''}`;

  for (const fault of rotationFirst) {
    const start = performance.now();
    const result: AuditCase = {
      fault: fault.name,
      ...(await runFault(audit, baseline, fault, brokenAppHeadline())),
      sent: fault.description,
      expected: fault.expected,
      spec: fault.spec,
      repeat: repeatCommand(audit.options, fault.name),
      durationMs: performance.now() - start,
    };
    if (result.verdict !== 'not-applicable') lastFired = fault.name;
    results.set(fault, result);
    audit.options.onProgress?.({ done: results.size, total: chosen.length, result });
  }
  await signInCleanly(audit, baseline.account, brokenAppHeadline());
  return chosen.flatMap((fault) => results.get(fault) ?? []);
}
