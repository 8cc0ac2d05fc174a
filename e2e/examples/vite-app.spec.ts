import { createServer } from 'vite';
import { freePort } from '../../scripts/free-port.js';
import { signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test('the Vite recipe signs in at the mock that its one line adds', async ({ page }, testInfo) => {
  const vite = await createServer({
    root: 'examples/vite-app',
    cacheDir: testInfo.outputPath('vite'),
    logLevel: 'error',
    // Not `localhost`, whose sandbox cookie belongs to the suite's own mock.
    server: { host: '127.0.0.1', port: await freePort() },
  });
  try {
    await vite.listen();
    await page.goto(vite.resolvedUrls!.local[0]);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await signInAt(page, 'acme', 'demo.user');
    await expect(page.getByRole('status')).toHaveText('Signed in as demo.user@acme.example');
  } finally {
    await vite.close();
  }
});
