import { inspect } from '../support/inspect.ts';
import { expect, test } from '../support/test.ts';
import { button, clickThrough, launch, openSwitches, outcome, returnFromApp } from './lab.ts';

test('the sign-in page waits for the push, which the lab answers in a second tab', async ({
  page,
  context,
}) => {
  await page.goto('./');
  await launch(page, { path: 'Initiate URL', idp: 'Initech', user: 'protect.user' });
  await clickThrough(page, 'protect.user');
  await expect(page.getByRole('status')).toContainText('A push was sent');
  await inspect(page, 'push-page');

  const second = await context.newPage();
  await second.goto('./');
  await openSwitches(second);
  await expect(second.getByRole('group', { name: 'Push for protect.user' })).toContainText('at Initech');
  await inspect(second, 'lab-pushes');
  await clickThrough(second, 'Deny');
  await expect(page.getByRole('alert')).toContainText('The push was denied');

  await clickThrough(page, 'Send a new push');
  await expect(page.getByRole('status')).toContainText('A push was sent');
  await clickThrough(second, 'Check for pushes', 'Approve');
  await expect(button(second, 'Approve')).toHaveCount(0);
  await returnFromApp(page);
  await expect(outcome(page)).toContainText('protect.user signed in at Initech');
  await expect(page.getByText('Answer to the push').first()).toBeVisible();
  await expect(page.getByText('Wait for the push')).toHaveCount(0);
});

test("the lab adds Protect to the hub's MFA user, beside their other factors", async ({ page }) => {
  await page.goto('./');
  await openSwitches(page);
  await clickThrough(page, 'Add Protect to mfa.user');
  await expect(page.getByText('mfa.user has OneLogin Protect')).toBeVisible();
  await launch(page, { path: 'Hub tile', idp: 'Acme', user: 'mfa.user' });
  await clickThrough(page, 'mfa.user', 'Use OneLogin Protect');
  await expect(button(page, 'Use Google Authenticator')).toBeVisible();
  await page.getByText('Answer in place of the phone').click();
  await clickThrough(page, 'Approve');
  await returnFromApp(page);
});
