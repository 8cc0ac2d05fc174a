import { expect, test } from 'launchpath/playwright';

test('a sign-in that runs a hook', async ({ page, launchpath }) => {
  await page.goto(`${launchpath.url}/login`);
  await page.getByRole('button', { name: /ada/ }).click();
  await expect(page).toHaveURL(/profile$/, { timeout: 45_000 });
  await expect(page.getByRole('main')).toContainText('ada@acme.example');
  expect(JSON.stringify(await launchpath.trace())).toContain('The hook saw ada');
});
