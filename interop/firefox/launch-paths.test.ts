import type { Browser, Page } from 'puppeteer-core';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { APP_ID, hubStart, initiateUrl, ISSUER, spokeStart } from '../../e2e/support/launch-links.ts';
import { startFirefox } from './start-firefox.ts';

const EMAIL = 'spoke.user@globex.example';
const root = `${inject('mockUrl')}/`;

let firefox: Browser;
beforeAll(async () => {
  const { browser, stop } = await startFirefox();
  firefox = browser;
  return stop;
});

const open = (page: Page, link: string) => page.goto(new URL(link, root).href);

const press = (page: Page, label: string) =>
  page.locator(`::-p-xpath((//button | //a)[normalize-space() = "${label}"])`).click();

/** Waits for a page at `path` whose text has `words`, and returns that text. */
async function expectPage(page: Page, path: string, words: string) {
  const read = () => page.evaluate(() => ({ path: location.pathname, text: document.body.innerText }));
  await expect.poll(read, { timeout: 30_000 }).toEqual({ path, text: expect.stringContaining(words) });
  return (await read()).text;
}

async function signInAtSpoke(page: Page) {
  await expectPage(page, '/idp/spoke/login', 'Globex');
  await page.locator('input[name=username]').fill('spoke.user');
  await press(page, 'Continue');
  await page.locator('input[name=password]').fill('launch-path-demo');
  await press(page, 'Continue');
}

const EXPENSES = '/sp/expenses/';
const APPS = {
  Expenses: { path: EXPENSES, closedPath: EXPENSES, signedOutPath: EXPENSES, signIn: 'Sign in with Acme' },
  Portal: { path: '/profile', closedPath: '/sign-in', signedOutPath: '/', signIn: 'Sign in' },
};

describe.each(['Expenses', 'Portal'] as const)('to %s', (name) => {
  const { path, closedPath, signedOutPath, signIn } = APPS[name];
  const id = APP_ID[name];
  /** Each launch begins at the app's own sign-in page. */
  const launches: Record<string, (page: Page) => Promise<void>> = {
    'direct link': async (page) => {
      await press(page, signIn);
      await press(page, 'Sign in with Globex');
      await signInAtSpoke(page);
    },
    'hub tile': async (page) => {
      await open(page, './idp/hub/portal');
      await press(page, 'Sign in with Globex');
      await signInAtSpoke(page);
      await expectPage(page, '/idp/hub/portal', name);
      await page.locator(`a[href$="/${id}"]`).click();
    },
    'spoke link': async (page) => {
      await open(page, spokeStart(`APPID=${id}`));
      await signInAtSpoke(page);
    },
    'initiate URL': async (page) => {
      await open(page, initiateUrl(root, { iss: ISSUER.globex, target_link_uri: hubStart(id) }));
      await signInAtSpoke(page);
    },
  };

  async function expectClosed(page: Page) {
    await open(page, path);
    expect(await expectPage(page, closedPath, signIn)).not.toContain(EMAIL);
  }

  test.each(Object.keys(launches))('the %s signs in, and the app signs out', async (launch) => {
    const context = await firefox.createBrowserContext();
    onTestFinished(() => context.close());
    const page = await context.newPage();

    await expectClosed(page);
    await launches[launch](page);
    await expectPage(page, path, EMAIL);
    const hubSignedOut = page.waitForResponse((response) =>
      /\/idp\/hub\/.*\/(slo|logout)\b/.test(response.url()),
    );
    await Promise.all([hubSignedOut, press(page, 'Sign out')]);
    await expectPage(page, signedOutPath, signIn);
    await expectClosed(page);
    await open(page, './idp/hub/portal');
    await expectPage(page, '/idp/hub/login', 'Acme');
  });
});
