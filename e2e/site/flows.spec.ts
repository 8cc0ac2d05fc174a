import { expectExpenses, expectProfile, expectRefusal } from '../support/arrival.ts';
import { APP_ID, hubStart } from '../support/launch-links.ts';
import { FLOWS, localUserButton, signIn, signOutButton } from '../support/portal-pages.ts';
import { fetchIn } from '../support/site-mock.ts';
import {
  control,
  enterCode,
  enterIdentifier,
  expectSignInPage,
  signInAt,
  startSessionAt,
} from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

for (const flow of FLOWS) {
  test(`the portal signs in by ${flow}, and out again`, async ({ page, baseURL }) => {
    await signIn(page, flow);
    await expect(page.getByRole('main')).toContainText(`${baseURL}idp/hub/oidc/2`);
    expect((await page.reload())!.status()).toBe(200);
    await expectProfile(page, 'local.user');
    await signOutButton(page).click();
    await expect(page).toHaveURL((url) => url.href.split('?')[0] === baseURL);
    await page.goto(`./login?flow=${flow}`);
    await expect(localUserButton(page)).toBeVisible();
  });
}

test('MFA asks for a code, and a SAML logout ends the session', async ({ page }) => {
  await page.goto(hubStart(APP_ID.Expenses));
  await signInAt(page, 'hub', 'mfa.user');
  await enterCode(page);
  await expectExpenses(page, 'mfa.user@acme.example');
  await page
    .getByRole('button', { name: /^Sign out/ })
    .last()
    .click();
  await expect(control(page, 'Sign in with Acme')).toBeVisible();
  await page.goto('./idp/hub/portal');
  await expectSignInPage(page, 'hub');
});

test('a hook sees the browser, and one that never ends is stopped', async ({ page, launchpath, baseURL }) => {
  const source = `exports.handler = async ({ user, device }) => {
    while (user.user_identifier === 'mfa.user');
    return { success: /Chrome/.test(device.user_agent), user: { policy_id: 2 } };
  };`;
  const created = await fetchIn(
    page,
    new Request(`${baseURL}idp/hub/api/2/hooks`, {
      method: 'POST',
      headers: { authorization: `Bearer ${await launchpath.apiToken()}`, 'content-type': 'application/json' },
      body: JSON.stringify({ type: 'pre-authentication', function: btoa(source), disabled: false }),
    }),
  );
  expect(created.status, await created.text()).toBe(201);

  await page.goto('./idp/hub/portal');
  await enterIdentifier(page, 'mfa.user');
  await expectRefusal(page, 'hub', 'timed out after 1 s');
  await page.goto('./idp/hub/portal');
  await signInAt(page, 'hub', 'local.user');
  await expect(page.locator('input[name=otp]')).toBeVisible();
});

test('the OAuth app signs in over the back channel', async ({ page }) => {
  await startSessionAt(page, 'hub', 'local.user');
  await page.goto(hubStart(1009));
  await expect(page).toHaveURL('./sp/wiki/');
  await expect(page.getByText('local.user@acme.example').first()).toBeVisible();
});

test('an assertion with a bad signature is refused', async ({ page, launchpath }) => {
  await startSessionAt(page, 'hub', 'local.user');
  await launchpath.armFault('saml-bad-signature');
  await page.goto(hubStart(APP_ID.Expenses));
  await expect(page.getByRole('alert')).toContainText(/signature/i);
});

test("another site's form cannot use the control API", async ({ page, baseURL }) => {
  await page.goto(baseURL!.replace('localhost', 'other.localhost') + 'launchpath-site.json');
  await page.evaluate((action) => {
    const form = Object.assign(document.createElement('form'), { method: 'post', action });
    document.body.appendChild(form).submit();
  }, `${baseURL}_mock/reset`);
  await expect(page.getByText('Not for other sites')).toBeVisible();
});
