import { writeFileSync } from 'node:fs';
import { expect, test } from 'launchpath/playwright';
import { ISSUER, signInToPortal } from './app.ts';

test('ada signs in to the app', async ({ page, launchpath }) => {
  await launchpath.addUser({ username: 'ada', email: 'ada@acme.example', roles: ['Staff'] });
  await launchpath.signIn('ada');
  await signInToPortal(page);
  await expect(page.getByRole('main')).toContainText('ada@acme.example');
  await page.context().storageState({ path: 'auth/ada.json' });
  writeFileSync('tokens.json', JSON.stringify({ issuer: ISSUER, ...(await launchpath.token('ada')) }));
});

test("a second role is saved from a context's request", async ({ context, launchpath }) => {
  await launchpath.signIn('mfa.user');
  await context.request.storageState({ path: 'auth/second.json' });
});

// This is the state that a setup without the fixture saves.
test('a context outside the sandbox signs in', async ({ browser }) => {
  const page = await browser.newPage();
  await page.goto('/idp/hub/portal');
  await page.getByRole('button', { name: 'local.user' }).click();
  await expect(page).toHaveURL('/idp/hub/portal');
  await page.context().storageState({ path: 'auth/default.json' });
  await page.close();
});
