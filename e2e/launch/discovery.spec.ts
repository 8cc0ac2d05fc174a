import type { Page } from '@playwright/test';
import { inflateRawSync } from 'node:zlib';
import { expectExpenses, expectHubPortal, expectProfile } from '../support/arrival.ts';
import { authnRequestQuery } from '../support/authn-request.ts';
import { paramsOf } from '../support/journey.ts';
import { absolute, APP_ID, hubStart, initiateUrl, ISSUER } from '../support/launch-links.ts';
import {
  chooseIdp,
  enterIdentifier,
  enterPassword,
  expectSignInPage,
  signInAt,
} from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

/** The XML of the next AuthnRequest that the browser carries to `tenant` by the redirect binding. */
async function nextAuthnRequest(page: Page, tenant: string) {
  const request = await page.waitForRequest(new RegExp(`/idp/${tenant}/.*SAMLRequest=`));
  return inflateRawSync(Buffer.from(paramsOf(request).get('SAMLRequest')!, 'base64')).toString();
}

async function expectPasswordStep(page: Page, tenant: string, identifier: string) {
  await expectSignInPage(page, tenant);
  await expect(page.locator('input[name=password]')).toBeVisible();
  await expect(
    page
      .getByText(identifier)
      .or(page.locator(`input[value="${identifier}"]:visible`))
      .first(),
  ).toBeVisible();
}

test("Social's login button signs in over OIDC, and makes the account", async ({ page }) => {
  await page.goto(hubStart(APP_ID.Expenses));
  await chooseIdp(page, 'Social');
  await signInAt(page, 'social', 'social.user');
  await expectExpenses(page, 'social.user@social.example');
});

test('a Trusted IdP without a login button has none', async ({ page }) => {
  await page.goto('./idp/hub/login');
  await expect(page.getByText(/^Sign in with /)).toHaveText([
    'Sign in with Globex',
    'Sign in with Social',
    'Sign in with Community',
  ]);
});

for (const [field, identifier] of [
  ['username', 'spoke.user'],
  ['email', 'spoke.user@globex.example'],
  ['sAMAccountName', 'suser'],
] as const) {
  test(`a user's Trusted IdP attribute is found by ${field}`, async ({ page }) => {
    await page.goto(hubStart(APP_ID.Expenses));
    await enterIdentifier(page, identifier);
    await expectSignInPage(page, 'spoke');
    await enterPassword(page);
    await expectExpenses(page, 'spoke.user@globex.example');
  });
}

test('a user without the attribute is asked for a password at the hub', async ({ page }) => {
  await page.goto(hubStart(APP_ID.Expenses));
  await enterIdentifier(page, 'luser');
  await expectSignInPage(page, 'hub');
  await enterPassword(page);
  await expectExpenses(page, 'local.user@acme.example');
});

test('an email domain finds the IdP of someone with no account, who then has one', async ({ page }) => {
  await page.goto(hubStart(APP_ID.Portal));
  await enterIdentifier(page, 'new.user@globex.example');
  await expectPasswordStep(page, 'spoke', 'new.user@globex.example');
  await enterPassword(page);
  await expectProfile(page, 'new.user@globex.example');
  await expect(page.getByRole('main')).toContainText('New User');
});

test.describe('hints', () => {
  test("the portal's login_hint prefills at the hub", async ({ page }) => {
    await page.goto('./login?login_hint=local.user');
    await expectPasswordStep(page, 'hub', 'local.user');
    await enterPassword(page);
    await expectProfile(page, 'local.user');
  });

  test('a SAML Subject prefills at the hub', async ({ page, baseURL }) => {
    const query = authnRequestQuery({
      issuer: absolute(baseURL, '/sp/expenses'),
      subject: 'local.user@acme.example',
    });
    await page.goto(`./idp/hub/trust/saml2/http-redirect/sso/${APP_ID.Expenses}?${query}`);
    await expectPasswordStep(page, 'hub', 'local.user@acme.example');
  });

  test('a hint reaches Globex as the SAML Subject', async ({ page, baseURL }) => {
    const authnRequest = nextAuthnRequest(page, 'spoke');
    await page.goto(initiateUrl(baseURL, { iss: ISSUER.globex, login_hint: 'spoke.user@globex.example' }));
    expect(await authnRequest).toMatch(/Subject>.*>spoke\.user@globex\.example</s);
    await expectPasswordStep(page, 'spoke', 'spoke.user@globex.example');
  });

  test('a hint reaches Social as login_hint', async ({ page, baseURL }) => {
    await page.goto(initiateUrl(baseURL, { iss: ISSUER.social, login_hint: 'social.user' }));
    await expectPasswordStep(page, 'social', 'social.user');
  });

  test('a hint is kept from Initech, which has no send_login_hint', async ({ page }) => {
    await page.goto('./idp/hub/portal');
    const authnRequest = nextAuthnRequest(page, 'partner');
    await enterIdentifier(page, 'partner.user@initech.example');
    expect(await authnRequest).not.toContain('partner.user');
    await signInAt(page, 'partner', 'partner.user');
    await expectHubPortal(page);
  });
});
