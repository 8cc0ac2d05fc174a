import type { Page } from '@playwright/test';
import { inspect } from '../support/inspect.ts';
import { expect, test } from '../support/test.ts';

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

async function logIn(page: Page, user: string, password = 'launch-path-demo') {
  await page.getByLabel('Username or email').fill(user);
  await page.getByLabel('Password').fill(password);
  await press(page, 'Log in');
}

async function enterCurrentCode(page: Page) {
  await press(page, 'Reveal the current code');
  await expect(page.getByLabel('Security code')).toHaveValue(/^\d{6}$/);
  await press(page, 'Verify');
}

async function expectAppOpens(page: Page, app: string, email: string) {
  const opened = page.context().waitForEvent('page');
  await page.getByRole('list', { name: 'Your apps' }).getByRole('link', { name: app, exact: true }).click();
  await expect((await opened).getByText(email).first()).toBeVisible();
}

test.beforeEach(({ page }) => page.goto('./custom-login'));

test('a password and a form post open the user’s other apps', async ({ page }) => {
  await logIn(page, 'local.user', 'wrong');
  await expect(page.getByRole('alert')).toContainText('Invalid user credentials');
  await logIn(page, 'local.user');
  await press(page, 'Post by form');
  await expect(page.getByRole('heading', { name: 'You are logged in' })).toBeVisible();
  const calls = page.getByRole('region', { name: 'Calls' });
  await expect(calls).toContainText('session_via_api_token 302');
  await expect(calls).not.toContainText('launch-path-demo');
  await expectAppOpens(page, 'Expenses', 'local.user@acme.example');
});

test('an SMS code and CORS do too', async ({ page }) => {
  await logIn(page, 'mfa.user');
  await page.getByLabel('OneLogin OTP SMS').check();
  await press(page, 'Send a code');
  await expect(page.getByRole('status')).toContainText('Authentication pending');
  await enterCurrentCode(page);
  await press(page, 'Post by CORS');
  await expectAppOpens(page, 'Portal', 'mfa.user@acme.example');
});

test('a wrong code and each late token are named', async ({ page, launchpath }) => {
  const wait = () => launchpath.advanceClock(120);
  await logIn(page, 'mfa.user');
  await page.getByLabel('Security code').fill('1');
  await press(page, 'Verify');
  await expect(page.getByRole('alert')).toContainText('Failed authentication with this factor');
  await wait();
  await enterCurrentCode(page);
  await expect(page.getByRole('alert')).toContainText('State token is invalid or expired');

  await logIn(page, 'mfa.user');
  await enterCurrentCode(page);
  await expect(page.getByRole('heading', { name: 'Start the session' })).toBeVisible();
  await wait();
  await press(page, 'Post by form');
  await expect(page).toHaveURL(/\/idp\/hub\/login/);
  await page.goBack();
  await expect(page.getByRole('alert')).toContainText('No session was started');
});

test('the page waits for a push, names a denial, and goes on after an approval', async ({
  page,
  launchpath,
}) => {
  await launchpath.updateUser('mfa.user', { mfa_devices: [{ type: 'OneLogin Protect' }] });
  await logIn(page, 'mfa.user');
  await press(page, 'Send a push');
  await expect(page.getByRole('status')).toContainText('Authentication pending on OL Protect');
  await inspect(page, 'custom-login-push');
  await press(page, 'Deny');
  await expect(page.getByRole('alert')).toContainText('The push was denied');
  await press(page, 'Send a push');
  await press(page, 'Approve');
  await expect(page.getByRole('heading', { name: 'Start the session' })).toBeVisible();
});
