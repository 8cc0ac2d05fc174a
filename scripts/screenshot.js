// Takes the README's picture: a real launch in the built lab, with its SAML response selected.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright';
import { findChromium } from './chromium.js';

const FILE = 'docs/images/launch.png';

/** @type {typeof import('../mock-idp/hosts/index.ts')} */
const { startServer } = await import(new URL('../dist/node/index.js', import.meta.url).href);
const state = mkdtempSync(join(tmpdir(), 'launchpath-'));
const server = await startServer({ port: 0, state });
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  await page.getByRole('radio', { name: 'Direct link' }).check();
  await page.getByRole('combobox', { name: 'User', exact: true }).selectOption('new.user');
  for (const name of [/^Launch /, 'Sign in with Acme', 'Sign in with Globex', 'new.user']) {
    await page.getByRole('button', { name }).click();
  }
  await page.getByText('signed in as').waitFor();
  await page.getByRole('link', { name: 'Back to the lab' }).click();
  const result = page.getByRole('region', { name: 'What happened' });
  await result.getByRole('option', { name: 'SAML response' }).first().click();
  await page.mouse.move(0, 0);
  await result.locator('.trace-view').screenshot({ path: FILE });
  console.log(`Wrote ${FILE}`);
} finally {
  await Promise.all([browser.close(), server.close()]);
  rmSync(state, { recursive: true });
}
