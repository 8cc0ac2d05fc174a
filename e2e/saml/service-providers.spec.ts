import { chooseIdp, control, enterCode, signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test('signing out of Expenses signs out of Payroll and the hub', async ({ page }) => {
  await page.goto('/sp/expenses/');
  await chooseIdp(page, 'Acme');
  await signInAt(page, 'hub', 'mfa.user');
  await enterCode(page);
  await expect(page).toHaveURL('/sp/expenses/');
  await page.goto('/idp/hub/start/1008');
  await expect(page.getByText('You are signed in as')).toBeVisible();

  await page.goto('/sp/expenses/');
  await control(page, 'Sign out').click();
  await expect(control(page, 'Sign in with Acme')).toBeVisible();
  await expect(page).toHaveURL('/sp/expenses/');
  await page.goto('/sp/payroll/');
  await chooseIdp(page, 'Acme');
  await expect(page.locator('input[name=username]')).toBeVisible();
});

test('Discovery finds Globex by type-ahead, then by probing and by its own host', async ({ page }) => {
  await page.goto('/sp/discovery/');
  await page.getByLabel("Your organisation's name").pressSequentially('glo');
  await control(page, 'Globex').click();
  await signInAt(page, 'spoke', 'spoke.user');
  await expect(page.getByText('chose Globex by type-ahead')).toBeVisible();

  await control(page, 'Sign out').click();
  await control(page, 'Probe each IdP').click();
  await expect(page.getByText('chose Globex by is-passive')).toBeVisible();

  await control(page, 'Sign out').click();
  await page.getByRole('link', { name: 'spoke.localhost' }).click();
  await expect(page.getByText('chose Globex by custom-domain')).toBeVisible();
});
