// What the fixture reports about a test: its warnings, the faults that never fired, and the trace of a failure.
import type { TestInfo } from '@playwright/test';
import type { Control } from '../../control/client.ts';
import { messageOf } from '../../formats/refusal.ts';
import type { SharedMock, TestSandbox } from './launchpath.ts';
import type { UnmetFaults } from './options.ts';
import { summarise } from './summary.ts';

export interface Report {
  warn(text: string): void;
  /** Call it before the sandbox closes. It throws if unmet faults are to fail the test. */
  finish(sandbox: TestSandbox, unmetFaults: UnmetFaults): Promise<void>;
}

export async function startReport({ control }: SharedMock, testInfo: TestInfo): Promise<Report> {
  const warnings: string[] = [];
  // A request that names no sandbox lands in the default one. A test that never uses the mock must not fail here.
  const after = await control.traceIndex().then(
    ({ ids }) => ids.at(-1),
    () => undefined,
  );

  function warn(text: string): void {
    warnings.push(text);
    testInfo.annotations.push({ type: 'launchpath-warning', description: text });
    console.warn(`Launchpath: ${testInfo.titlePath.join(' › ')}: ${text}`);
  }

  async function attachTrace(own: Control): Promise<void> {
    const attachSummary = (body: string): Promise<void> =>
      testInfo.attach('launchpath-summary', { body, contentType: 'text/plain' });
    // A failure to read the trace must not hide the test's own failure.
    const read = await Promise.all([own.trace(), control.trace({ after }), control.tenants()]).catch(
      (error) => attachSummary(`No trace. ${messageOf(error)}`),
    );
    if (!read) return;
    const [steps, outside, tenants] = read;
    await attachSummary(
      summarise({ warnings, steps, outside, issuers: tenants.map(({ issuer }) => issuer) }),
    );
    await testInfo.attach('launchpath-trace', {
      body: JSON.stringify(steps, null, 2),
      contentType: 'application/json',
    });
  }

  return {
    warn,
    async finish(sandbox, unmetFaults) {
      const hasPassed = testInfo.status === 'passed';
      if (!hasPassed && testInfo.status !== 'failed' && testInfo.status !== 'timedOut') return;
      const unmet = (await Promise.all([...sandbox.all.values()].map(unmetIn))).flat();
      if (hasPassed && (unmet.length === 0 || unmetFaults === 'warn')) return unmet.forEach(warn);
      warnings.push(...unmet);
      const own = await sandbox.opened();
      if (own) await attachTrace(own);
      if (hasPassed) throw new Error(`${unmet.join('\n')}\nThe test fails because unmetFaults is "fail".`);
    },
  };
}

async function unmetIn(sandbox: Control): Promise<string[]> {
  // If the mock does not answer, deleting the sandbox reports that.
  const armed = await sandbox.armedFaults().catch(() => []);
  return armed.flatMap(({ name, unmet_reason }) =>
    unmet_reason ? `The fault ${name} was armed and never fired. ${unmet_reason}` : [],
  );
}
