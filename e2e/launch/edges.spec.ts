import { expectExpenses, expectHubPortal, expectProfile, expectRefusal } from '../support/arrival.ts';
import { authnRequestQuery } from '../support/authn-request.ts';
import { recordJourney } from '../support/journey.ts';
import { absolute, APP_ID, hubStart, initiateUrl, ISSUER } from '../support/launch-links.ts';
import { chooseIdp, signInAt, startSessionAt, tile } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test("a spoke's link with no RelayState leads to the hub's portal", async ({ page }) => {
  await page.goto('./idp/spoke/start/2001');
  await signInAt(page, 'spoke', 'spoke.user');
  await expectHubPortal(page);
});

test("an initiate URL with no target leads to the hub's portal", async ({ page, baseURL }) => {
  await page.goto(initiateUrl(baseURL, { iss: ISSUER.globex }));
  await signInAt(page, 'spoke', 'spoke.user');
  await expectHubPortal(page);
});

test('a SAMLRequest appended to an initiate URL is ignored', async ({ page, baseURL }) => {
  const appended = { SAMLRequest: 'not even base64', RelayState: `APPID=${APP_ID.Payroll}` };
  await page.goto(
    initiateUrl(baseURL, { iss: ISSUER.globex, target_link_uri: hubStart(APP_ID.Expenses), ...appended }),
  );
  await signInAt(page, 'spoke', 'spoke.user');
  await expectExpenses(page, 'spoke.user@globex.example');
});

test("Social's initiate URL with /login as its target gives seamless SSO", async ({ page, baseURL }) => {
  const cost = recordJourney(page);
  await page.goto(initiateUrl(baseURL, { iss: ISSUER.social, target_link_uri: '/login' }));
  await signInAt(page, 'social', 'social.user');
  await expectProfile(page, 'social.user@social.example');
  expect(await cost()).toEqual({ loginUis: 1, discoveries: 0, samlRequests: 0, samlResponses: 0 });
});

test("a tenant's portal has a tile for each visible app that the user is granted", async ({ page }) => {
  await startSessionAt(page, 'hub', 'local.user');
  await expect(tile(page, 'Portal')).toBeVisible();
  await expect(tile(page, 'Expenses')).toBeVisible();
  await expect(page.getByRole('link', { name: /Payroll|Server app/ })).toHaveCount(0);
});

test.describe('Initech', () => {
  test('refuses a RelayState that is not a URL', async ({ page }) => {
    await startSessionAt(page, 'partner', 'partner.user');
    await page.goto(`./idp/partner/start/3001?RelayState=APPID%3D${APP_ID.Expenses}`);
    await expectRefusal(page, 'partner', /RelayState.*URL/s);
  });

  test('refuses a request that names the user', async ({ page, baseURL }) => {
    const query = authnRequestQuery({
      issuer: absolute(baseURL, '/idp/hub'),
      subject: 'partner.user@initech.example',
    });
    await page.goto(`./idp/partner/trust/saml2/http-redirect/sso/3001?${query}`);
    await expectRefusal(page, 'partner', /Subject|hint/);
  });

  test('is reached by the initiate URL in spite of both quirks', async ({ page, baseURL }) => {
    const target = { target_link_uri: hubStart(APP_ID.Expenses), login_hint: 'partner.user' };
    await page.goto(initiateUrl(baseURL, { iss: ISSUER.initech, ...target }));
    await signInAt(page, 'partner', 'partner.user');
    await expectExpenses(page, 'partner.user@initech.example');
  });
});

test.describe('with JavaScript off', { tag: '@server' }, () => {
  test.use({ javaScriptEnabled: false });

  test('the direct path works, by the button of each form that would post itself', async ({ page }) => {
    const postResponseTo = (acs: string) =>
      page.locator(`form[action$="${acs}"]`).getByRole('button').click();
    await page.goto('./sp/expenses/');
    await chooseIdp(page, 'Acme');
    await chooseIdp(page, 'Globex');
    await signInAt(page, 'spoke', 'spoke.user');
    await postResponseTo('/idp/hub/access/idp');
    await postResponseTo('/sp/expenses/acs');
    await expectExpenses(page, 'spoke.user@globex.example');
  });
});
