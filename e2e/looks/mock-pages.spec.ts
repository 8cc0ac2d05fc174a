import { inspect } from '../support/inspect.ts';
import { control, enterIdentifier, enterPassword, signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test('the sign-in pages', async ({ page, launchpath }) => {
  await page.goto('/idp/hub/portal');
  await inspect(page, 'identifier');
  await enterIdentifier(page, 'mfa.user');
  await enterPassword(page, 'wrong');
  await expect(page.getByRole('alert')).toBeVisible();
  await inspect(page, 'wrong-password');
  await enterPassword(page);
  await page.getByText('Reveal the current code').click();
  await inspect(page, 'security-code');

  await launchpath.updateUser('local.user', { policy_id: 2 });
  await page.goto('/idp/hub/portal');
  await signInAt(page, 'hub', 'local.user');
  await expect(page.getByRole('img', { name: 'QR code' })).toBeVisible();
  await inspect(page, 'enrolment');
});

test("each tenant's colour", async ({ page }) => {
  for (const tenant of ['spoke', 'partner', 'social', 'community']) {
    await page.goto(`/idp/${tenant}/portal`);
    await inspect(page, tenant);
  }
});

test("a tenant's other pages", async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  for (const [name, path, text] of [
    ['tiles', 'portal', 'Expenses'],
    ['credentials', 'credentials/1006', 'Password at Timesheets'],
    ['refusal', 'start/1008', 'does not have access'],
  ]) {
    await page.goto(`/idp/hub/${path}`);
    await expect(page.getByRole('main')).toContainText(text);
    await inspect(page, name);
  }
});

test('the demo apps, signed out', async ({ page }) => {
  for (const app of ['expenses', 'timesheets', 'reports', 'discovery']) {
    await page.goto(`/sp/${app}/`);
    await inspect(page, `${app}-signed-out`);
  }
});

test('the demo apps, signed in', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  for (const app of ['Intranet', 'Reports', 'Expenses']) {
    await page.goto(await launchpath.launchUrl('hub-tile', { app }));
    await expect(page.getByText('signed in as local.user')).toBeVisible();
    await inspect(page, app.toLowerCase());
  }
  await page.goto('/sp/expenses/attributes');
  await inspect(page, 'attributes');
});

test('a form that posts itself, where it cannot', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.addInitScript(() => (HTMLFormElement.prototype.submit = () => {}));
  await page.goto('/idp/hub/start/1004');
  await expect(control(page, 'Continue')).toBeVisible();
  await inspect(page, 'post-form');
});
