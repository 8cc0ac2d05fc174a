// In this folder, so that it runs against the server and against the static site.
import { signIn } from '../support/portal-pages.ts';
import { expect, test } from '../support/test.ts';

test("the policy blocks nothing of the portal's own, and blocks an injected script", async ({ page }) => {
  const blocked: string[] = [];
  await page.exposeFunction('reportBlocked', (what: string) => blocked.push(what));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) =>
      window['reportBlocked'](`${event.effectiveDirective} ${event.blockedURI}`),
    ),
  );

  await signIn(page);
  for (const path of ['./', './setup']) {
    await page.goto(path);
    await expect(page.getByRole('combobox').or(page.getByRole('radio')).first()).toBeVisible();
  }

  await page.goto('./custom-login');
  await page.getByLabel('Username or email').fill('local.user');
  await page.getByLabel('Password').fill('launch-path-demo');
  await page.getByRole('button', { name: 'Log in', exact: true }).click();
  await page.getByRole('button', { name: 'Post by form' }).click();
  await expect(page.getByRole('heading', { name: 'You are logged in' })).toBeVisible();

  await page.goto('./trace');
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download JSON' }).click();
  await download;

  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' })),
  );
  await expect.poll(() => blocked).toEqual(['script-src-elem inline']);
  await expect(page).not.toHaveTitle('ran');
});
