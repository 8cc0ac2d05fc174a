import { expect, type Page } from '@playwright/test';
import { tile } from './tenant-pages.ts';

export async function expectProfile(page: Page, user: string, path = '/profile') {
  await expect(page).toHaveURL(`.${path}`);
  await expect(page.getByRole('main')).toContainText(user);
}

export async function expectExpenses(page: Page, email: string) {
  await expect(page).toHaveURL(/\/sp\/expenses\//);
  await expect(page.getByText(email).first()).toBeVisible();
}

export async function expectHubPortal(page: Page) {
  await expect(page).toHaveURL('./idp/hub/portal');
  await expect(tile(page, 'Expenses')).toBeVisible();
}

/** A 4xx page of `tenant` that names the cause, and sends the browser nowhere. */
export async function expectRefusal(page: Page, tenant: string, cause: string | RegExp) {
  await expect(page.getByRole('alert')).toContainText(cause);
  await expect(page).toHaveURL((url) => url.pathname.includes(`/idp/${tenant}/`));
  await expect(page.locator('meta[http-equiv=refresh], input[name=SAMLResponse]')).toHaveCount(0);
  const status = await page.evaluate(
    () => performance.getEntriesByType('navigation')[0]!.toJSON().responseStatus,
  );
  expect(String(status)).toMatch(/^4\d\d$/);
}
