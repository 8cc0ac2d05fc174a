import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { inspect } from '../support/inspect.ts';
import { localUserButton } from '../support/portal-pages.ts';
import { startSessionAt } from '../support/tenant-pages.ts';
import { expect, stopWorker, test } from './hosts.ts';

const LINK = './idp/hub/portal';

const prepend = (file: string, script: string) => writeFileSync(file, script + readFileSync(file, 'utf8'));

/** Opens a link of the mock, and gives the number of times that the page was loaded until it said `text`. */
async function loadsUntilTold(page: Page, text: string, link = LINK) {
  let loads = 0;
  page.on('request', (request) => (loads += Number(request.isNavigationRequest())));
  await page.goto(link, { waitUntil: 'commit' });
  await expect(page.getByRole('alert')).toContainText(text);
  return loads;
}

test('a browser without service workers is told so', async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  expect(await loadsUntilTold(page, 'has no service workers')).toBe(1);
  await inspect(page, 'site-problem');
});

test('a page on plain http is told to use https', async ({ page, baseURL }) => {
  const link = new URL(LINK, baseURL!.replace('localhost', 'plain.test')).href;
  expect(await loadsUntilTold(page, 'needs https', link)).toBe(1);
});

test.describe('with registration blocked', () => {
  test.use({ serviceWorkers: 'block' });

  test('the visitor is told so', async ({ page }) => {
    expect(await loadsUntilTold(page, 'did not register')).toBe(1);
  });
});

test('a browser that sends its requests past the worker is told so', async ({ page }) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Network.enable');
  await devtools.send('Network.setBypassServiceWorker', { bypass: true });
  expect(await loadsUntilTold(page, 'requests past it')).toBe(1);
});

test('a page that the worker never serves stops reloading', async ({ page, host, copyOfSite }) => {
  const hideNavigations = `addEventListener('fetch', (event) => {
    if (event.request.mode === 'navigate') event.stopImmediatePropagation();
  });`;
  prepend(join(copyOfSite, 'worker.js'), hideNavigations);
  const link = `${await host({ '/': copyOfSite })}/idp/hub/portal`;
  expect(await loadsUntilTold(page, 'reloaded 3 times', link)).toBe(4);
});

test('a browser that blocks IndexedDB is told so', async ({ page, host, copyOfSite }) => {
  const block = `indexedDB.open = () => { throw new DOMException('The user denied it.', 'SecurityError'); };`;
  prepend(join(copyOfSite, 'worker.js'), block);
  const link = `${await host({ '/': copyOfSite })}/idp/hub/portal`;
  expect(await loadsUntilTold(page, 'IndexedDB, which failed: The user denied it.', link)).toBe(1);
});

/** Lays `changes` over the saved record, and gives the result. */
const editRecord = (page: Page, baseURL: string, changes: object) =>
  page.evaluate(
    async ([name, changes]) => {
      const result = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const store = (await result(indexedDB.open(name))).transaction('mock', 'readwrite').objectStore('mock');
      const record = { ...(await result(store.get('state'))), ...changes };
      await result(store.put(record, 'state'));
      return record;
    },
    [`launchpath:${new URL(baseURL).pathname}`, changes] as const,
  );

for (const [what, changes, says] of [
  ['damaged', { keys: 'lost' }, 'is damaged'],
  ['newer', { version: 2 }, 'state of version 2'],
] as const) {
  test(`a ${what} record is kept until the visitor deletes it`, async ({ page, baseURL }) => {
    await startSessionAt(page, 'hub', 'local.user');
    await editRecord(page, baseURL!, changes);
    await stopWorker(page);
    expect(await loadsUntilTold(page, says)).toBe(1);
    expect(await editRecord(page, baseURL!, {})).toMatchObject(changes);

    await page.getByRole('button', { name: 'Delete the saved state' }).click();
    await expect(localUserButton(page)).toBeVisible();
  });
}
