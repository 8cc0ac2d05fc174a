// A user's suite with a setup project, merged fixtures and failing tests. Runs are slow, so two cover it all.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, isListening, test } from '../support/user-project.ts';

const specsOf = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsOf)];

/** Gives each test's result by its title. */
async function run(project, names: string[]) {
  const { output } = await project.exec(`npx playwright test --project ${names.join(' ')}`);
  const report = JSON.parse(readFileSync(join(project.folder, 'report.json'), 'utf8'));
  expect(report.errors, output).toEqual([]);
  return Object.fromEntries(
    specsOf(report).map(({ title, tests: [{ results, annotations }] }) => {
      const { status, errors, stderr, attachments } = results[0];
      const summary = attachments.find(({ name }) => name === 'launchpath-summary')?.body ?? '';
      const error = errors.map(({ message }) => message).join('\n');
      const printed = stderr.map(({ text }) => text).join('');
      return [title, { status, error, printed, annotations, summary: atob(summary) }];
    }),
  );
}

test('a saved state signs later tests in, and reports say what went wrong', async ({ project }) => {
  test.setTimeout(360_000);
  project.copy('e2e/kit/suite', 'module');
  const results = await run(project, ['fixture', 'plain', 'merged', 'reports']);
  const { unmet, 'wrong issuer': lost, 'unmet with a warning': warned, ...others } = results;
  const never = 'The fault userinfo-wrong-sub was armed and never fired. The app never called userinfo.';

  await test.step('the other tests pass, and have no warning', () => {
    expect(Object.keys(others)).toHaveLength(20);
    for (const [title, result] of Object.entries(others))
      expect.soft(result, title).toMatchObject({ status: 'passed', error: '', printed: '', annotations: [] });
  });

  await test.step('a fault that never fired fails a test, or warns', () => {
    expect(unmet).toMatchObject({ status: 'failed', error: expect.stringContaining(never) });
    expect(warned).toMatchObject({
      status: 'passed',
      printed: expect.stringContaining(never),
      annotations: [{ type: 'launchpath-warning', description: never }],
    });
  });

  await test.step('a summary has the refusals outside the sandbox, and the issuers', () => {
    for (const path of ['/oidc/2', '/idp/hub'])
      expect(lost.summary).toContain(
        `GET ${project.url}${path}/.well-known/openid-configuration was refused.`,
      );
    expect(lost.summary).toContain(`issuers: ${project.url}/idp/hub/oidc/2, ${project.url}/idp/spoke/oidc/2`);
    expect(lost.summary).toContain('id-token-expired was armed and never fired');
    expect(lost.summary).not.toContain('before-the-test');
    expect(lost.error).not.toContain('unmetFaults');
  });

  await test.step('a later run is told that the state is stale', async () => {
    await expect.poll(() => isListening(project.url)).toBe(false);
    expect(await run(project, ['stale'])).toMatchObject({
      'with the fixture': {
        status: 'passed',
        printed: expect.stringContaining('Run the setup project again'),
      },
      'without the fixture': { status: 'passed' },
    });
  });
});
