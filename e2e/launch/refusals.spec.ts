import { expectExpenses, expectRefusal } from '../support/arrival.ts';
import { absolute, APP_ID, hubStart, initiateUrl, ISSUER, spokeStart } from '../support/launch-links.ts';
import { enterPassword, expectSignInPage, signInAt, startSessionAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

for (const [what, relayState, cause] of [
  ['an unknown APPID', 'APPID=9999', '9999'],
  ['an APPID that the user is not granted', `APPID=${APP_ID.Payroll}`, 'Payroll'],
] as const) {
  test(`the hub refuses ${what}`, async ({ page }) => {
    await page.goto(spokeStart(relayState));
    await signInAt(page, 'spoke', 'spoke.user');
    await expectRefusal(page, 'hub', cause);
  });
}

test('the hub refuses a URL as RelayState, even an allowed target', async ({ page, baseURL }) => {
  await page.goto(spokeStart(absolute(baseURL, hubStart(APP_ID.Expenses))));
  await signInAt(page, 'spoke', 'spoke.user');
  await expectRefusal(page, 'hub', /RelayState.*APPID/s);
});

test('a start link refuses an unknown app, and one that is not granted', async ({ page }) => {
  await startSessionAt(page, 'hub', 'local.user');
  await page.goto(hubStart(9999));
  await expectRefusal(page, 'hub', '9999');
  await page.goto(hubStart(APP_ID.Payroll));
  await expectRefusal(page, 'hub', 'Payroll');
});

test('an initiate URL refuses an unknown iss', async ({ page, baseURL }) => {
  await page.goto(initiateUrl(baseURL, { iss: '/idp/stranger' }));
  await expectRefusal(page, 'hub', '/idp/stranger');
});

for (const [what, target] of [
  ['a target that is not listed', '/elsewhere'],
  ['a target that only starts like a listed one', `${hubStart(APP_ID.Expenses)}0`],
  ['a target that is listed for another IdP', '/login'],
] as const) {
  test(`an initiate URL refuses ${what}`, async ({ page, baseURL }) => {
    await page.goto(initiateUrl(baseURL, { iss: ISSUER.globex, target_link_uri: target }));
    await expectRefusal(page, 'hub', absolute(baseURL, target));
  });
}

test('the hub refuses a redirect URI that is not listed', async ({ page, baseURL }) => {
  const query = new URLSearchParams({
    client_id: 'portal',
    redirect_uri: absolute(baseURL, '/elsewhere'),
    response_type: 'id_token token',
    scope: 'openid',
    nonce: 'a-nonce',
  });
  await startSessionAt(page, 'hub', 'local.user');
  await page.goto(`./idp/hub/oidc/2/auth?${query}`);
  await expectRefusal(page, 'hub', '/elsewhere');
});

test('a locked user is told so, and gets no session', async ({ page }) => {
  await page.goto(hubStart(APP_ID.Expenses));
  await signInAt(page, 'hub', 'locked.user');
  await expectRefusal(page, 'hub', /is locked/);
  await page.goto('./idp/hub/portal');
  await expectSignInPage(page, 'hub');
});

test('a wrong password is refused, and the launch goes on after the right one', async ({ page }) => {
  await page.goto(hubStart(APP_ID.Expenses));
  await page.locator('input[name=username]').fill('local.user');
  await page.keyboard.press('Enter');
  await enterPassword(page, 'not-the-password');
  await expect(page.getByRole('alert')).toContainText(/password/i);
  await enterPassword(page);
  await expectExpenses(page, 'local.user@acme.example');
});
