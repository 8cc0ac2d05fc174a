// Whole runs of a user's project. After each, `project` checks that no mock is left.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createControl } from '../../mock-idp/control/client.ts';
import { startServer } from '../../mock-idp/hosts/node/server.ts';
import { TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { expect, test } from '../support/user-project.ts';

async function runNested(project, env = {}) {
  project.copy('e2e/kit/nested', 'module');
  await project.exec('npx playwright test', env);
  const report = JSON.parse(readFileSync(join(project.folder, 'report.json'), 'utf8'));
  const results = report.suites[0].suites.flatMap(({ specs }) =>
    specs.map(({ tests }) => tests[0].results[0]),
  );
  expect(
    results.map(({ status }) => status),
    JSON.stringify(results.map(({ error }) => error?.message)),
  ).toEqual(['failed', 'passed', 'failed', 'passed']);
  return results.map(({ annotations, attachments, ...result }) => ({
    ...result,
    ...JSON.parse(annotations[0].description),
    attached: Object.fromEntries(attachments.map(({ name, body = '' }) => [name, atob(body)])),
  }));
}

test('two workers and their replacements share one mock, and a failure has its trace', async ({
  project,
}) => {
  const results = await runNested(project);
  const distinct = (name: string) => new Set(results.flatMap((result) => result[name])).size;
  expect([distinct('parallelIndex'), distinct('kid'), distinct('sandboxes')]).toEqual([2, 1, 8]);
  expect(distinct('workerIndex')).toBeGreaterThan(2);

  const [failed, passed] = results;
  expect(passed.attached).toEqual({});
  expect(failed.attached['launchpath-summary']).toMatch(/^Step \d+ was refused\..*left-stranger/);
  expect(failed.attached['launchpath-trace']).not.toContain('right-stranger');
  expect(JSON.parse(failed.attached['launchpath-trace']).at(-1).request.decoded).toMatchObject([
    { kind: 'jwt', payload: { email: 'local.user@acme.example' } },
  ]);
});

test('a run joins a mock that has a token, and leaves it running with no sandbox', async ({ project }) => {
  const token = 'test-token';
  const { url, close } = await startServer({ port: 0, state: TEST_STATE, controlToken: token });
  try {
    const results = await runNested(project, { LAUNCHPATH_URL: url, LAUNCHPATH_CONTROL_TOKEN: token });
    for (const sandbox of results.flatMap(({ sandboxes }) => sandboxes))
      await expect(createControl({ url, token, sandbox }).users()).rejects.toThrow('Unknown sandbox');
  } finally {
    await close();
  }
});
