import { cpSync } from 'node:fs';
import { test as base, expect, type Page } from '@playwright/test';
import { keptOnLoopback } from '../support/loopback.ts';
import { BUILT_SITE, startStaticHost } from '../support/static-host.js';

/** For tests that start in a browser that has never seen the site, and may bring a host of their own. */
export const test = base.extend<{
  host: (sites: Record<string, string>, missing?: string) => Promise<string>;
  copyOfSite: string;
}>({
  context: ({ context }, use) => keptOnLoopback(context, () => use(context)),
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const started: { origin: string; close(): void }[] = [];
    await use(async (sites, missing) => {
      const host = await startStaticHost({ sites, missing });
      started.push(host);
      return host.origin;
    });
    for (const host of started) host.close();
  },
  // eslint-disable-next-line no-empty-pattern -- as above.
  copyOfSite: async ({}, use, testInfo) => {
    cpSync(BUILT_SITE, testInfo.outputPath('site'), { recursive: true });
    await use(testInfo.outputPath('site'));
  },
});

export { BUILT_SITE, expect };

/** Signs in to the portal at `root`, starting from a link of the mock. */
export async function launchPortal(page: Page, root: string) {
  await page.goto(`${root}idp/hub/start/1001`);
  await page.getByRole('button', { name: 'local.user' }).click();
  await expect(page).toHaveURL(`${root}profile`);
  await expect(page.getByRole('main')).toContainText(`${root}idp/hub/oidc/2`);
}

export const keyIdAt = (page: Page, root: string) =>
  page.evaluate(async (url) => (await (await fetch(url)).json()).keys[0].kid, `${root}idp/hub/oidc/2/certs`);

/** Stops the worker as the browser does when it is idle. */
export async function stopWorker(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('ServiceWorker.enable');
  await devtools.send('ServiceWorker.stopAllWorkers');
  await devtools.detach();
}

export async function hardReload(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  const answered = page.waitForResponse((response) => response.request().isNavigationRequest());
  const left = page.waitForEvent('framenavigated');
  await devtools.send('Page.reload', { ignoreCache: true });
  expect((await answered).fromServiceWorker()).toBe(false);
  await left;
}
