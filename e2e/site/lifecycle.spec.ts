import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectExpenses, expectHubPortal, expectProfile } from '../support/arrival.ts';
import { APP_ID, hubStart } from '../support/launch-links.ts';
import { renewButton } from '../support/portal-pages.ts';
import { chooseIdp, enterIdentifier, enterPassword, expectSignInPage } from '../support/tenant-pages.ts';
import { expect, hardReload, keyIdAt, launchPortal, stopWorker, test } from './hosts.ts';

test('a hard reload keeps the session, on the portal and on a page of the mock', async ({
  page,
  baseURL,
}) => {
  await launchPortal(page, baseURL!);
  await hardReload(page);
  await expectProfile(page, 'local.user');
  const renewed = page.waitForResponse('**/oidc/2/token');
  await renewButton(page).click();
  expect((await renewed).status()).toBe(200);

  await page.goto('./idp/hub/portal');
  await hardReload(page);
  await expectHubPortal(page);
});

test('a launch goes on though the worker is stopped at every page', async ({ page, baseURL }) => {
  await page.goto(hubStart(APP_ID.Expenses));
  await expectSignInPage(page, 'hub');
  await stopWorker(page);
  await chooseIdp(page, 'Globex');
  await expectSignInPage(page, 'spoke');
  await stopWorker(page);
  await enterIdentifier(page, 'spoke.user');
  await page.locator('input[name=password]').waitFor();
  await stopWorker(page);
  await enterPassword(page);
  await expectExpenses(page, 'spoke.user@globex.example');

  await page.goto('./_mock/health');
  const key = await keyIdAt(page, baseURL!);
  await stopWorker(page);
  expect(await keyIdAt(page, baseURL!)).toBe(key);
});

/** Turns the folder into a later build: each asset has a new name, and the worker has a new text. */
function deployAnew(folder: string) {
  const assets = readdirSync(join(folder, 'assets'));
  const renamed = (text: string) => assets.reduce((all, name) => all.replaceAll(name, `new-${name}`), text);
  const rewrite = (from: string, to: string, change: (text: string) => string) => {
    const text = readFileSync(join(folder, from), 'utf8');
    rmSync(join(folder, from));
    writeFileSync(join(folder, to), change(text));
  };
  for (const name of assets) rewrite(`assets/${name}`, `assets/new-${name}`, renamed);
  rewrite('worker.js', 'worker.js', (text) => text.replace('A mock for testing', 'The new mock'));
  rewrite('launchpath-site.json', 'launchpath-site.json', (text) => renamed(text).replace('?v=', '?v=new'));
}

test('a new deployment keeps state and keys, and an open tab recovers', async ({
  page,
  host,
  copyOfSite,
}) => {
  const root = `${await host({ '/demo/': copyOfSite })}/demo/`;
  await launchPortal(page, root);
  const key = await keyIdAt(page, root);

  deployAnew(copyOfSite);
  await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'Custom login' }).click();
  await expect(page.getByLabel('Username or email')).toBeVisible();
  const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  expect(loaded.filter((url) => url.includes('/assets/new-'))).not.toEqual([]);
  expect(loaded.filter((url) => /\/assets\/(?!new-)/.test(url))).toEqual([]);
  expect(await keyIdAt(page, root)).toBe(key);

  await page.goto(`${root}idp/hub/portal`);
  await expect(page.getByRole('link', { name: 'Expenses' })).toBeVisible();
  await expect(page.getByRole('contentinfo')).toContainText('The new mock');
});
