import { expect, test } from '../support/test.ts';

test("an app's values can be copied, and the choice survives a reload", async ({
  page,
  context,
  baseURL,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const copied = async (label: string) => {
    await page.getByRole('button', { name: `Copy ${label}`, exact: true }).click();
    await expect(page.getByRole('button', { name: `Copied ${label}`, exact: true })).toBeVisible();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  await page.goto('/');
  await page.getByRole('navigation').getByRole('link', { name: 'Setup' }).click();
  expect(await copied('Issuer')).toBe(`${baseURL}/idp/hub/oidc/2`);

  await page.getByRole('combobox', { name: 'App' }).selectOption({ label: 'Expenses · SAML' });
  await page.reload();
  expect(await copied('Certificate')).toMatch(/^-----BEGIN CERTIFICATE-----\n[^]+-----$/);
});

test('a mock that does not answer is named, with a way on', async ({ page }) => {
  await page.route('**/_mock/tenants', (route) => route.abort());
  await page.goto('/setup');
  await expect(page.getByRole('alert')).toContainText('The mock did not answer');
  await page.unroute('**/_mock/tenants');
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByText('Client id', { exact: true }).first()).toBeVisible();
});
