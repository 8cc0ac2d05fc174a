import { inspect } from '../support/inspect.ts';
import { signIn, signInButton } from '../support/portal-pages.ts';
import { control } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test('signing in, and failing to', async ({ page }) => {
  await page.goto('/profile');
  await expect(signInButton(page)).toBeVisible();
  await inspect(page, 'sign-in');
  await page.goto('/auth?code=stray&state=stray');
  await expect(page.getByRole('alert')).toBeVisible();
  await inspect(page, 'sign-in-failure');
  await signIn(page);
  await inspect(page, 'profile');
});

test('the profile after the implicit flow', async ({ page }) => {
  await signIn(page, 'implicit');
  await inspect(page, 'profile-implicit');
});

test('setup, and a page that is not there', async ({ page }) => {
  await page.goto('/setup?app=hub/1004');
  await expect(page.getByText('BEGIN CERTIFICATE')).toBeVisible();
  await inspect(page, 'setup');
  await page.goto('/nothing');
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  await inspect(page, 'not-found');
});

test('the custom login page', async ({ page }) => {
  await page.goto('/custom-login');
  await page.getByLabel('Username or email').fill('mfa.user');
  await page.getByLabel('Password').fill('launch-path-demo');
  await inspect(page, 'custom-login');
  await control(page, 'Log in').click();
  await expect(page.getByLabel('Security code')).toBeVisible();
  await inspect(page, 'custom-login-factor');
});
