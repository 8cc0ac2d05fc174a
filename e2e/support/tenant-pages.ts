import { expect, type Page } from '@playwright/test';

export const PASSWORD = 'launch-path-demo';

export async function expectSignInPage(page: Page, tenant: string) {
  await expect(page).toHaveURL((url) => url.pathname.includes(`/idp/${tenant}/`));
  await expect(
    page.locator('input[name=username]:visible, input[name=password]:visible').first(),
  ).toBeVisible();
}

export async function enterIdentifier(page: Page, identifier: string) {
  await page.locator('input[name=username]').fill(identifier);
  await page.getByRole('button', { name: 'Continue', exact: true }).click();
}

export async function enterPassword(page: Page, password = PASSWORD) {
  await page.locator('input[name=password]').fill(password);
  await page.getByRole('button', { name: 'Continue', exact: true }).click();
}

/** Reveals the current security code, and types it. */
export async function enterCode(page: Page) {
  await page.getByText('Reveal the current code').click();
  await page.locator('input[name=otp]').fill(await page.locator('details code').innerText());
  await page.getByRole('button', { name: 'Continue', exact: true }).click();
}

/** Signs in on the page that `tenant` is showing, or is about to. */
export async function signInAt(page: Page, tenant: string, username: string) {
  await expectSignInPage(page, tenant);
  await enterIdentifier(page, username);
  await enterPassword(page);
}

/** Gives the browser a session at `tenant`, and leaves it on that tenant's portal. */
export async function startSessionAt(page: Page, tenant: string, username: string) {
  await page.goto(`./idp/${tenant}/portal`);
  await page.getByRole('button', { name: username }).click();
  await expect(page).toHaveURL(`./idp/${tenant}/portal`);
}

export const chooseIdp = (page: Page, name: string) => control(page, `Sign in with ${name}`).click();

export const tile = (page: Page, app: string) => page.getByRole('link', { name: app, exact: true });

/** A button or a link: to the person who clicks it, they are the same. */
export function control(page: Page, name: string) {
  const named = { name, exact: true };
  return page.getByRole('button', named).or(page.getByRole('link', named));
}
