import { SAML } from '@node-saml/node-saml';
import { expect, test } from 'vitest';
import { relyingParty } from '../app-types/oidc/testing/relying-party.ts';
import { PASSIVE_PATH } from '../app-types/wsfed/addresses.ts';
import { HUB, ORIGIN, testMock } from '../testing/test-mock.ts';

const samlRequestUrl = (callbackUrl: string) =>
  new SAML({
    issuer: `${ORIGIN}/sp/expenses`,
    callbackUrl,
    entryPoint: `${HUB}/trust/saml2/http-redirect/sso/1004`,
    idpCert: 'unused',
  }).getAuthorizeUrlAsync('', undefined, {});

test.each([
  ['Portal', async (mock) => (await relyingParty(mock)).url({ response_type: 'id_token' })],
  ['Expenses', () => samlRequestUrl(`${ORIGIN}/sp/expenses/acs`)],
])('a sign-in that was under way gives nothing to the removed app %s', async (app, startUrl) => {
  const mock = testMock();
  const browser = mock.browser();
  await browser.open(await startUrl(mock));
  await mock.control.deleteApp(app);
  const { status, url } = await browser.signIn('local.user');
  expect([status, url.href.startsWith(HUB)]).toEqual([404, true]);
});

test('a SAML logout passes over an app that was removed', async () => {
  const mock = testMock();
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1004`);
  await browser.signIn('local.user');
  await mock.control.deleteApp('Expenses');
  expect((await browser.open(`${HUB}/logout`)).status).toBe(200);
  expect(mock.logged).toEqual([]);
});

test('a WS-Federation sign-out passes over an app that was removed', async () => {
  const mock = testMock();
  const { id } = await mock.control.addApp({
    name: 'Other',
    wsfed: { realm: 'urn:other', reply_url: '/other' },
  });
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1005`);
  await browser.signIn('local.user');
  await mock.control.deleteApp('Intranet');
  expect((await browser.open(`${HUB}${PASSIVE_PATH}/${id}?wa=wsignout1.0`)).status).toBe(200);
});

test('the page for an unregistered ACS URL links to the form that adds it', async () => {
  const mock = testMock(undefined, { hasLab: true });
  const page = await (await mock.fetch(await samlRequestUrl('https://sp.test/acs'))).text();
  expect(page).toMatch(/setup\?app=hub%2F1004&\S+list=acs_urls&\S+url=https%3A%2F%2Fsp.test%2Facs"/);
});
