import { expect, test } from 'launchpath/playwright';

test('a suspended user is signed out at the next refresh', async ({ page, launchpath }) => {
  await page.goto('/profile');
  await expect(page.getByRole('main')).toContainText('local.user@acme.example');
  await launchpath.updateUser('local.user', { status: 'suspended' }); // in this test only
  await page.getByRole('button', { name: 'Renew now' }).click();
  await expect(page.getByRole('alert')).toContainText('You have been signed out');
});
