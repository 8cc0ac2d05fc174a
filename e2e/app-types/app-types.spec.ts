import { hubStart, spokeStart } from '../support/launch-links.ts';
import {
  control,
  expectSignInPage,
  PASSWORD,
  signInAt,
  startSessionAt,
  tile,
} from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test('each tile opens its app, and a WS-Federation sign-out cleans up', async ({ page }) => {
  await startSessionAt(page, 'hub', 'local.user');
  for (const app of ['Timesheets', 'Reports', 'Intranet']) {
    await page.goto('./idp/hub/portal');
    await tile(page, app).click();
    await expect(page.getByRole('heading', { name: app, exact: true })).toBeVisible();
    await expect(page.getByText('signed in as local.user@acme.example')).toBeVisible();
  }
  const cleanUp = page.waitForResponse(/wa=wsignoutcleanup1\.0/);
  await control(page, 'Sign out').click();
  expect((await cleanUp).ok()).toBe(true);
  await expect(control(page, 'Sign in with Acme')).toBeVisible();
  await page.goto(hubStart(1007));
  await expectSignInPage(page, 'hub');
});

test("a spoke's user is asked for their Timesheets login", async ({ page }) => {
  await page.goto(spokeStart('APPID=1006'));
  await signInAt(page, 'spoke', 'spoke.user');
  await page.getByLabel('Password at Timesheets').fill(PASSWORD);
  await control(page, 'Save and continue').click();
  await expect(page.getByText('signed in as spoke.user@globex.example')).toBeVisible();
});
