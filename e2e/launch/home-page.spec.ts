import { button, clickThrough, figuresOf, launch, outcome, returnFrom, returnFromApp } from '../lab/lab.ts';
import { expect, test } from '../support/test.ts';

const PATHS = [
  { path: 'Direct link', clicks: ['Sign in with Acme', 'Sign in with Globex'], figures: [3, 2, 2, 2] },
  { path: 'Hub tile', clicks: ['Sign in with Globex'], figures: [2, 1, 1, 2] },
  { path: 'Spoke link', clicks: [], figures: [1, 0, 0, 2] },
  { path: 'Initiate URL', clicks: [], figures: [1, 0, 1, 2] },
];

test('the four paths lead to Expenses, and fill in the table', async ({ page }) => {
  await page.goto('./');
  for (const { path, clicks } of PATHS) {
    await launch(page, { path });
    await clickThrough(page, ...clicks, 'spoke.user');
    await returnFromApp(page);
    await expect(outcome(page)).toContainText('spoke.user signed in at Globex and reached Expenses');
    await expect(outcome(page)).toBeInViewport();
  }
  for (const { path, figures } of PATHS) expect(Object.values(await figuresOf(page, path))).toEqual(figures);
});

test('the four paths lead to the Portal, each from a clean slate', async ({ page }) => {
  test.slow(true, 'The dev server loads the portal a dozen times, module by module.');
  await page.goto('./');
  for (const { path, clicks } of PATHS) {
    await launch(page, { path, app: 'Portal', user: 'new.user' });
    await clickThrough(page, ...clicks.map((name) => name.replace(' with Acme', '')), 'new.user');
    await returnFrom(page, 'new.user@globex.example');
    await expect(outcome(page)).toContainText('new.user signed in at Globex and was sent on to Portal');
  }
});

test('RelayState with an OIDC spoke says why it cannot work, and offers what does', async ({ page }) => {
  await page.goto('./');
  await page.getByRole('radio', { name: 'Spoke link' }).check();
  await page.getByLabel('Identity provider').selectOption('social');
  await expect(page.getByRole('alert')).toContainText('Social speaks OIDC');
  await button(page, 'Use the initiate URL').click();
  await clickThrough(page, 'Launch Expenses', 'social.user');
  await returnFromApp(page);
  await expect(outcome(page)).toContainText('social.user signed in at Social');
});
