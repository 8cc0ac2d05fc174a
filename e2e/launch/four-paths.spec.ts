import { expectExpenses, expectHubPortal, expectProfile } from '../support/arrival.ts';
import { recordJourney } from '../support/journey.ts';
import { APP_ID, hubStart, initiateUrl, ISSUER, spokeStart } from '../support/launch-links.ts';
import { chooseIdp, signInAt, startSessionAt, tile } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const EMAIL = 'spoke.user@globex.example';

test.describe('to Expenses', () => {
  test('the direct link takes 3 login UIs, 2 discoveries, 2 requests and 2 responses', async ({ page }) => {
    const cost = recordJourney(page);
    await page.goto('./sp/expenses/');
    await chooseIdp(page, 'Acme');
    await chooseIdp(page, 'Globex');
    await signInAt(page, 'spoke', 'spoke.user');
    await expectExpenses(page, EMAIL);
    expect(await cost()).toEqual({ loginUis: 3, discoveries: 2, samlRequests: 2, samlResponses: 2 });
  });

  test("the hub's tile takes 2 login UIs, 1 discovery, 1 request and 2 responses", async ({ page }) => {
    const cost = recordJourney(page);
    await page.goto('./idp/hub/');
    await chooseIdp(page, 'Globex');
    await signInAt(page, 'spoke', 'spoke.user');
    await expectHubPortal(page);
    await tile(page, 'Expenses').click();
    await expectExpenses(page, EMAIL);
    expect(await cost()).toEqual({ loginUis: 2, discoveries: 1, samlRequests: 1, samlResponses: 2 });
  });

  test("the hub's start link costs the same as its tile", async ({ page }) => {
    const cost = recordJourney(page);
    await page.goto(hubStart(APP_ID.Expenses));
    await chooseIdp(page, 'Globex');
    await signInAt(page, 'spoke', 'spoke.user');
    await expectExpenses(page, EMAIL);
    expect(await cost()).toEqual({ loginUis: 2, discoveries: 1, samlRequests: 1, samlResponses: 2 });
  });

  test("the spoke's link takes 1 login UI, no discovery, no request and 2 responses", async ({ page }) => {
    const cost = recordJourney(page);
    await page.goto(spokeStart(`APPID=${APP_ID.Expenses}`));
    await signInAt(page, 'spoke', 'spoke.user');
    await expectExpenses(page, EMAIL);
    expect(await cost()).toEqual({ loginUis: 1, discoveries: 0, samlRequests: 0, samlResponses: 2 });
  });

  test('the initiate URL takes 1 login UI, no discovery, 1 request and 2 responses', async ({
    page,
    baseURL,
  }) => {
    const cost = recordJourney(page);
    await page.goto(initiateUrl(baseURL, { iss: ISSUER.globex, target_link_uri: hubStart(APP_ID.Expenses) }));
    await signInAt(page, 'spoke', 'spoke.user');
    await expectExpenses(page, EMAIL);
    expect(await cost()).toEqual({ loginUis: 1, discoveries: 0, samlRequests: 1, samlResponses: 2 });
  });
});

// The links that the home page's cards hold are followed to the Portal in home-page.spec.ts.
test.describe('to the Portal, from a tile', () => {
  test("the hub's tile opens the Login URL, and the hub asks nothing more", async ({ page }) => {
    await page.goto('./idp/hub/portal');
    await chooseIdp(page, 'Globex');
    await signInAt(page, 'spoke', 'spoke.user');
    const loginUrl = page.waitForRequest('./login');
    await tile(page, 'Portal').click();
    await loginUrl;
    await expectProfile(page, EMAIL);
  });

  test("the hub's QuickLink signs in by the implicit flow", async ({ page }) => {
    await startSessionAt(page, 'hub', 'local.user');
    await tile(page, 'Portal (implicit flow)').click();
    await expectProfile(page, 'local.user');
    await expect(page.getByRole('main')).toContainText(/legacy/i);
  });

  test("the spoke's QuickLink needs one click", async ({ page }) => {
    await startSessionAt(page, 'spoke', 'spoke.user');
    await tile(page, 'Acme Portal').click();
    await expectProfile(page, EMAIL);
  });
});
