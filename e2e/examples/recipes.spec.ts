// Runs the recipes of docs/guides/, each as a project of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packageFile } from '../../mock-idp/hosts/node/package-files.ts';
import { freePort } from '../../scripts/free-port.js';
import { expect, test } from '../support/user-project.ts';

test('the Playwright recipe passes on two workers', async ({ project }) => {
  project.copy('examples/playwright', 'commonjs');
  const output = await project.expectPasses('npx playwright test --workers=2');
  expect(output).toMatch(/using 2 workers[^]*\b2 passed/);
});

test("the setup project's sign-in reaches each test, and a suspension stays in its own", async ({
  project,
}) => {
  project.copy('examples/setup-project', 'commonjs');
  expect(await project.expectPasses('npx playwright test --repeat-each=2')).toMatch(/\b3 passed/);
});

test("the CI recipe's shards split the suite, and can share a machine", async ({ project }) => {
  project.copy('examples/playwright', 'module');
  const { strategy, steps } = parse(readFileSync(packageFile('examples/ci/e2e.yml'), 'utf8')).jobs.test;
  const shards: number[] = strategy.matrix.shard;
  const command: string = steps.find(({ name }) => name === 'Test').run;
  const reports = join(project.folder, steps.at(-1).with.path);
  await Promise.all(
    shards.map((shard) =>
      project.expectPasses(
        command
          .replace('${{ matrix.shard }}', `${shard}`)
          .replace('${{ strategy.job-total }}', `${shards.length}`),
        // On one machine, a shard would clear the other's report.
        { PLAYWRIGHT_BLOB_OUTPUT_FILE: join(reports, `${shard}.zip`) },
      ),
    ),
  );
  expect(readdirSync(reports)).toHaveLength(shards.length);
  expect(await project.expectPasses(`npx playwright merge-reports ${reports}`)).toMatch(/\b2 passed/);
});

test('the production build signs in at the issuer that is built into it', async ({ project }) => {
  project.copy('examples/production-build', 'module');
  for (const name of ['vite', '.bin/vite', 'oidc-client-ts'])
    symlinkSync(packageFile(`node_modules/${name}`), join(project.folder, 'node_modules', name), 'junction');
  const output = await project.expectPasses('npx playwright test --workers=2', {
    APP_PORT: String(await freePort()),
  });
  expect(output).toMatch(/using 2 workers[^]*\b2 passed/);
});

test('the Python recipe signs in, and refuses each bad sign-in', async ({ project }) => {
  if (spawnSync('python3', ['--version']).status !== 0) {
    // The reporter leaves a skip's reason out.
    console.warn('Skipping the Python recipe: python3 is not installed.');
    test.skip();
  }
  project.copy('examples/python-app', 'module');
  const output = await project.expectPasses('npx playwright test', { APP_PORT: String(await freePort()) });
  expect(Number(/(\d+) passed/.exec(output)?.[1])).toBeGreaterThan(10);
});

test('the leaver recipe passes, and fails for an app that ignores deactivation', async ({ project }) => {
  project.copy('examples/provisioning', 'module');
  for (const name of ['express', 'express-session', 'openid-client'])
    symlinkSync(packageFile(`node_modules/${name}`), join(project.folder, 'node_modules', name), 'junction');
  const env = { APP_PORT: String(await freePort()) };
  expect(await project.expectPasses('npx playwright test --workers=2', env)).toMatch(/\b2 passed/);

  const app = join(project.folder, 'app.js');
  writeFileSync(app, readFileSync(app, 'utf8').replace('!account?.active', '!account'));
  const { output } = await project.exec('npx playwright test --grep=suspended', env);
  expect(output).toMatch(/Expected: 403\s+Received: 200[^]*\b1 failed/);
});
