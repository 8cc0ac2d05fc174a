import type { Page } from '@playwright/test';
import { expectProfile } from '../support/arrival.ts';
import { startPortalWithOtherProvider } from '../support/other-provider.ts';
import {
  FLOWS,
  recordRequests,
  renewButton,
  signInButton,
  signOutButton,
  tryAgain,
} from '../support/portal-pages.ts';
import { test as base, expect } from '../support/test.ts';

const test = base.extend<object, { other: Awaited<ReturnType<typeof startPortalWithOtherProvider>> }>({
  other: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const other = await startPortalWithOtherProvider();
      await use(other);
      await other.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ other }, use) => use(other.portalUrl),
});

// One worker runs them all, so that the portal is built once.
test.describe.configure({ mode: 'default' });

async function signInThere(page: Page, flow: string) {
  await page.goto(`/login?flow=${flow}`);
  await page.locator('input[name=login]').fill('other');
  await page.locator('input[name=password]').fill('any');
  await page.getByRole('button', { name: 'Sign-in' }).click();
  await page.getByRole('button', { name: 'Continue' }).click();
  await expectProfile(page, 'other.name');
}

test('the home page leaves the lab out', async ({ page }) => {
  await page.goto('/');
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText('Globex');
});

for (const flow of FLOWS) {
  test(`signs in by ${flow}, with claims that only userinfo has, and signs out there too`, async ({
    page,
    other,
  }) => {
    await signInThere(page, flow);
    for (const value of ['Umbrella', 'Research', 'Chemist', other.issuer]) {
      await expect(page.getByRole('main')).toContainText(value);
    }

    await signOutButton(page).click();
    await page.getByRole('button', { name: 'Yes, sign me out' }).click();
    await expect(page).toHaveURL('/');
    await page.goto('/profile');
    await signInButton(page).click();
    await expect(page.locator('input[name=login]')).toBeVisible();
  });
}

test('renews twice, with refresh tokens that rotate', async ({ page, context }) => {
  await signInThere(page, 'pkce');
  const renewals = recordRequests(context, '/token');
  for (let round = 0; round < 2; round += 1) {
    const answer = page.waitForResponse('**/token');
    await renewButton(page).click();
    expect((await answer).status()).toBe(200);
    await expect(renewButton(page)).toBeEnabled();
  }
  expect(new Set(renewals.map((params) => params.refresh_token)).size).toBe(2);
  await expectProfile(page, 'Chemist');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a sign-in that is cancelled there shows the cause', async ({ page }) => {
  await page.goto('/login');
  await page.getByRole('link', { name: 'Cancel' }).click();
  await expect(page.getByRole('alert')).toContainText('access_denied');
  await tryAgain(page).click();
  await expect(page.locator('input[name=login]')).toBeVisible();
});
