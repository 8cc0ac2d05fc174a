import { expect, faults, test } from 'launchpath/playwright';

test.beforeEach(async ({ launchpath }) => {
  await launchpath.addUser({ username: 'test.user', email: 'test.user@acme.example' });
  await launchpath.signIn('test.user');
});

test('a user whom only this test has signs in', async ({ page }) => {
  await page.goto('/');
  await expect(page.getByText('Signed in as test.user@acme.example')).toBeVisible();
});

for (const { name, flows, outcome, step } of faults) {
  if (!flows.includes('code') || outcome !== 'refuse' || step === 'refresh') continue;
  test(`refuses ${name}`, async ({ page, launchpath }) => {
    await launchpath.armFault(name);
    await page.goto('/');
    await expect(page.getByText('Sign-in refused')).toBeVisible();
  });
}
