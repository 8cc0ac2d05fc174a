import { expect, test as setup } from 'launchpath/playwright';

setup('sign in', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.goto('/profile');
  // Playwright saves localStorage, and not sessionStorage.
  await page.getByRole('checkbox', { name: 'Keep me signed in' }).check();
  await page.getByRole('main').getByRole('button', { name: 'Sign in', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible();
  await page.context().storageState({ path: 'playwright/.auth/user.json' });
});
