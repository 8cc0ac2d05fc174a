import { join } from 'node:path';
import { mkdirSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { packageFile } from '../../mock-idp/hosts/node/package-files.ts';
import { startServer } from '../../mock-idp/hosts/node/server.ts';
import { TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { expect, test } from '../support/test.ts';

test('with the config that init writes, /login names the tenant and client that it needs', async ({
  page,
  context,
}, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  execFileSync(process.execPath, [packageFile('dist/node/cli.js'), 'init'], { cwd: outputDir });
  const server = await startServer({
    port: 0,
    state: TEST_STATE,
    config: join(outputDir, 'launchpath.yaml'),
  });
  try {
    // The browser's sandbox cookie is for another mock.
    await context.clearCookies();
    await page.goto(`${server.url}/login`);
    await expect(page.getByRole('alert')).toContainText(
      /not set up correctly.*tenant "hub".*only "acme".*client_id "portal"/,
    );
  } finally {
    await server.close();
  }
});
