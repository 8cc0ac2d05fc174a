import { expect, test } from 'launchpath/playwright';

// Each test has its own sandbox, so both can add the same username at once.
for (const email of ['first@acme.example', 'second@acme.example']) {
  test(`the production build signs in ${email}`, async ({ page, launchpath }) => {
    await launchpath.addUser({ username: 'test.user', email });
    await launchpath.signIn('test.user');
    await page.goto('/');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await expect(page.getByRole('status')).toHaveText(`Signed in as ${email}`);
  });
}
