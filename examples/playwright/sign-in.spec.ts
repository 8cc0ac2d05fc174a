import { expect, test } from 'launchpath/playwright';

for (const user of ['local.user', 'mfa.user']) {
  test(`${user} reaches the profile`, async ({ page, launchpath }) => {
    await launchpath.signIn(user);
    await page.goto('/login'); // your app's route that starts a sign-in
    await expect(page.getByRole('main')).toContainText(`${user}@acme.example`);
  });
}
