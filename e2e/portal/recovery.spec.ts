import type { Page } from '@playwright/test';
import { expectProfile } from '../support/arrival.ts';
import { editCallback } from '../support/forged-tokens.ts';
import {
  FLOWS,
  HUB_OIDC,
  localUserButton,
  recordRequests,
  signIn,
  signInButton,
  tryAgain,
} from '../support/portal-pages.ts';
import { startSessionAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const HOUR = 3_600_000;

async function expectTryAgainWorks(page: Page) {
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await tryAgain(page).click();
  await expectProfile(page, 'local.user');
}

test.describe('Back and reload', () => {
  test("Back from the provider's page stays on the portal, where Sign in works again", async ({ page }) => {
    await page.goto('/profile');
    await signInButton(page).click();
    await localUserButton(page).waitFor();
    await page.goBack();
    await signInButton(page).click();
    await localUserButton(page).click();
    await expectProfile(page, 'local.user');
  });

  test("Back from the provider's page does not bounce off /login", async ({ page }) => {
    await page.goto('/');
    await page.goto('/login');
    await localUserButton(page).waitFor();
    await page.goBack();
    await expect(page).toHaveURL('/');
  });

  test('Back after signing in never meets the callback, and Forward is still signed in', async ({
    page,
    context,
  }) => {
    const redemptions = recordRequests(context, '/oidc/2/token');
    await signIn(page);
    await page.goBack();
    await expect(page).not.toHaveURL(/localhost:\d+\/auth/);
    await page.goForward();
    await expectProfile(page, 'local.user');
    expect(redemptions).toHaveLength(1);
  });

  test('the callback, opened again when signed in, leads to the profile', async ({ page }) => {
    await signIn(page);
    await page.goto('/auth');
    await expectProfile(page, 'local.user');
  });

  test('a reload in the middle of the callback offers a way on', async ({ page }) => {
    await startSessionAt(page, 'hub', 'local.user');
    const tokenAsked = new Promise((resolve) => void page.route(HUB_OIDC.token, resolve));
    await page.goto('/login');
    await tokenAsked;
    await page.reload();
    await expect(page.getByRole('alert')).toBeVisible();
    await expectTryAgainWorks(page);
  });
});

test.describe('a failure is named, and starts no loop', () => {
  test.beforeEach(({ page }) => startSessionAt(page, 'hub', 'local.user'));

  for (const flow of FLOWS) {
    test(`the provider's error, in the ${flow} flow`, async ({ page, context }) => {
      const authorizations = recordRequests(context, '/oidc/2/auth');
      await editCallback(page, (params) => {
        for (const name of ['code', 'id_token', 'access_token']) params.delete(name);
        params.set('error', 'access_denied');
        params.set('error_description', 'Ask <b>your admin</b>');
      });
      await page.goto(`/login?flow=${flow}`);
      await expect(page.getByRole('alert')).toContainText('access_denied');
      await expect(page.getByRole('alert')).toContainText('Ask <b>your admin</b>');
      await expectTryAgainWorks(page);
      expect(authorizations.map((params) => params.response_type)).toEqual(
        Array(2).fill(flow === 'pkce' ? 'code' : 'id_token token'),
      );
    });
  }

  test('a code that the token endpoint refuses', async ({ page }) => {
    await editCallback(page, (params) => params.set('code', 'another'));
    await page.goto('/login');
    await expect(page.getByRole('alert')).toContainText('invalid_grant');
    await expectTryAgainWorks(page);
  });

  for (const endpoint of ['discovery', 'token', 'jwks'] as const) {
    test(`a provider whose ${endpoint} endpoint cannot be reached`, async ({ page }) => {
      await page.route(HUB_OIDC[endpoint], (route) => route.abort());
      await page.goto('/login');
      await expect(page.getByRole('alert')).toContainText(/reach/i);
      await expectTryAgainWorks(page);
    });
  }

  for (const [way, offset] of [
    ['ahead', 3 * HOUR],
    ['behind', -3 * HOUR],
  ] as const) {
    test(`a device clock that is hours ${way}`, async ({ page, context }) => {
      const authorizations = recordRequests(context, '/oidc/2/auth');
      await page.clock.setSystemTime(Date.now() + offset);
      await page.goto('/login');
      await expect(page.getByRole('alert')).toContainText(/clock/i);
      expect(authorizations).toHaveLength(1);

      await page.clock.setSystemTime(Date.now());
      await expectTryAgainWorks(page);
    });
  }
});

test('a device clock that is half a minute off does no harm', async ({ page }) => {
  await page.clock.setSystemTime(Date.now() - 30_000);
  await signIn(page);
});

test('Try again keeps the deep link', async ({ page }) => {
  await page.route(HUB_OIDC.token, (route) => route.abort(), { times: 1 });
  await page.goto('/profile?tab=claims');
  await signInButton(page).click();
  await localUserButton(page).click();
  await tryAgain(page).click();
  await expectProfile(page, 'local.user', '/profile?tab=claims');
});
