import type { Page } from '@playwright/test';
import { expect, test } from '../support/test.ts';
import { arrows, selected } from './trace-page.ts';

const visit = (page: Page) => page.request.get('/idp/hub/login');
const empty = (page: Page) => page.getByRole('heading', { name: 'No requests yet' });

test('follows new steps, keeps the selection, and notices a clear and a reset', async ({
  page,
  launchpath,
}) => {
  await page.goto('/trace');
  await expect(page.getByRole('main')).toContainText(`${launchpath.url}/idp/hub/oidc/2`);
  await visit(page);
  await arrows(page).first().click();
  await page.request.get('/idp/hub/start/9');
  await expect(arrows(page, 'Unknown app')).toBeVisible();
  await expect(selected(page)).toHaveAccessibleName(/^1\. /);

  await page.getByRole('button', { name: 'Clear' }).click();
  await expect(empty(page)).toBeVisible();
  await visit(page);
  await expect(arrows(page)).toHaveCount(2);
  await launchpath.reset();
  await expect(empty(page)).toBeVisible();
});

test('says when the mock is gone, keeps the diagram, and goes on when it is back', async ({ page }) => {
  await visit(page);
  await page.goto('/trace');
  await expect(arrows(page)).toHaveCount(2);
  await page.route('**/_mock/**', (route) => route.abort());
  await expect(page.getByRole('alert')).toContainText('The mock did not answer');
  await expect(arrows(page)).toHaveCount(2);
  await page.unrouteAll();
  await expect(page.getByRole('status')).toContainText('Live');
});

test('does not poll while hidden', async ({ page }) => {
  await page.clock.install();
  await page.goto('/trace');
  await expect(empty(page)).toBeVisible();
  const setHidden = (value: boolean) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  await setHidden(true);
  await page.evaluate(() => {
    const real = fetch;
    window.fetch = (...input) => ((document.body.dataset.fetched = 'yes'), real(...input));
  });
  await visit(page);
  await page.clock.runFor(10_000);
  await expect(page.locator('body')).not.toHaveAttribute('data-fetched');
  await setHidden(false);
  await expect(arrows(page)).toHaveCount(2);
});

test('watches another sandbox, and says when that is gone', async ({ page, launchpath }) => {
  const other = await launchpath.createSandbox();
  await page.request.get('/idp/spoke/login', { headers: { 'Launchpath-Sandbox': other.sandbox } });
  await page.goto(`/trace?sandbox=${other.sandbox}`);
  await expect(arrows(page, 'Globex to Browser')).toBeVisible();
  await other.dispose();
  await expect(page.getByRole('alert')).toContainText('Unknown sandbox');
});
