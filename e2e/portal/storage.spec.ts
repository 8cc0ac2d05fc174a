import type { Page } from '@playwright/test';
import { expectProfile } from '../support/arrival.ts';
import { signInAndKeep, signInButton, signOutButton } from '../support/portal-pages.ts';
import { expect, test } from '../support/test.ts';

/** As a browser does when the user blocks a site's data: naming the storage throws. */
const block = (page: Page, ...names: string[]) =>
  page.addInitScript((blocked) => {
    const get = () => {
      throw new DOMException('Blocked', 'SecurityError');
    };
    for (const name of blocked) Object.defineProperty(window, name, { get });
  }, names);

/** Fills the storage to the browser's real quota. */
async function fill(page: Page, name: 'localStorage' | 'sessionStorage') {
  await page.goto('/profile');
  await page.evaluate((storage) => {
    for (let size = 2 ** 22, key = 0; size >= 1; key += 1) {
      try {
        window[storage].setItem(String(key), 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
  }, name);
}

const TROUBLES = {
  full: fill,
  blocked: (page: Page, name: string) => block(page, name, 'indexedDB'),
};

for (const [trouble, cause] of Object.entries(TROUBLES)) {
  test(`with local storage ${trouble}, a kept sign-in lasts for the tab, and says so`, async ({ page }) => {
    await cause(page, 'localStorage');
    await signInAndKeep(page);
    await page.reload();
    await expect(page.getByText("the browser's local storage refused the record")).toBeVisible();
    await signOutButton(page).click();
    await expect(page).toHaveURL('/');
  });

  test(`with session storage ${trouble}, signing in names it`, async ({ page }) => {
    await cause(page, 'sessionStorage');
    await page.goto('/login');
    await expect(page.getByRole('alert')).toContainText('session storage, which cannot be written to');
  });
}

test('with every record corrupt, the user is signed out and can sign in again', async ({ page }) => {
  await signInAndKeep(page);
  await page.evaluate(() => {
    const session = localStorage.key(0)!;
    localStorage.setItem(session, '{"version":1,"session":{"claims":null}}');
    sessionStorage.setItem(session, '\0{');
    sessionStorage.setItem(session.replace(/session$/, 'attempts'), '{"version":1,"pending":[null,7]}');
  });
  await page.reload();
  await expect(signInButton(page)).toBeVisible();
  await signInButton(page).click();
  await expectProfile(page, 'local.user');
});

test('with session storage blocked, the custom login still starts a session', async ({ page }) => {
  await block(page, 'sessionStorage');
  await page.goto('/custom-login');
  await page.getByLabel('Username or email').fill('local.user');
  await page.getByLabel('Password').fill('launch-path-demo');
  await page.getByRole('button', { name: 'Log in', exact: true }).click();
  await page.getByRole('button', { name: 'Post by form' }).click();
  await page.waitForURL(/returned/);
  await page.goto('/idp/hub/portal');
  await expect(page.getByRole('link', { name: 'Expenses' })).toBeVisible();
});
