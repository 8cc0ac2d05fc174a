import { describe, expect, test } from 'vitest';
import { postFields } from '../../formats/saml/bindings.ts';
import { responseIssuer } from '../../testing/saml/bad-responses.ts';
import { lastRequest, testReceiverChecks } from '../../testing/saml/receiver-checks.ts';
import { HUB, ORIGIN, SPOKE, testMock } from '../../testing/test-mock.ts';

const GLOBEX = `${SPOKE}/saml/metadata/2001`;
const INITECH = `${ORIGIN}/idp/partner/saml/metadata/3001`;
const EXPENSES = `${ORIGIN}/sp/expenses/`;
const content = {
  issuer: GLOBEX,
  audience: HUB,
  acsUrl: `${HUB}/access/idp`,
  nameId: 'spoke.user@globex.example',
};
const initiate = (query) => `${HUB}/access/initiate?${new URLSearchParams(query)}`;

describe("the hub's ACS", () => {
  testReceiverChecks({
    tenant: 'spoke',
    content,
    landing: `${HUB}/portal`,
    startSignIn: (browser) => browser.open(initiate({ iss: GLOBEX })),
  });

  test.each([
    ['an issuer that it does not trust', 'urn:stranger', 'wrong issuer'],
    ["one IdP's key under another's name", GLOBEX, 'none of the trusted certificates'],
    ["one IdP's answer to a request sent to another", INITECH, 'answers no open request'],
  ])('refuses %s', async (_name, issuer, words) => {
    const mock = testMock();
    const browser = mock.browser();
    await browser.open(initiate({ iss: GLOBEX }));
    const initech = responseIssuer(await mock.runtime.keys.get('partner'), content);
    const xml = await initech.issue({ issuer, inResponseTo: lastRequest(browser).id });
    expect((await browser.open(content.acsUrl, postFields('SAMLResponse', { xml }))).text).toContain(words);
  });
});

test("a new user is provisioned from the spoke's attributes, and reaches the app of the RelayState", async () => {
  const browser = testMock().browser();
  await browser.open(`${SPOKE}/start/2001?RelayState=APPID%3D1004`);
  const page = await browser.signIn('new.user');
  expect(page.url.href).toBe(EXPENSES);
  expect(page.text).toContain('new.user@globex.example User.FirstName New User.LastName User memberOf Staff');
});

test.each([
  ['', EXPENSES],
  ['?RelayState=APPID%3D1001', `${ORIGIN}/login`],
])(
  "with a fixed RelayState on the spoke's app, the link /start/2001%s leads to %s",
  async (query, target) => {
    const browser = testMock(
      (config) => (config.tenants.spoke.apps[0].saml.relay_state = 'APPID%3D1004'),
    ).browser();
    await browser.open(`${SPOKE}/start/2001${query}`);
    expect((await browser.signIn('spoke.user')).url.href).toBe(target);
  },
);

test('a hint goes on as the Subject only where send_login_hint is set', async () => {
  const browser = testMock().browser();
  await browser.open(initiate({ iss: INITECH, login_hint: 'partner.user' }));
  expect(lastRequest(browser).subject).toBeUndefined();
  await browser.open(initiate({ iss: GLOBEX, login_hint: 'spoke.user' }));
  expect(lastRequest(browser).subject).toBe('spoke.user');
  expect((await browser.submit({ password: 'launch-path-demo' })).url.href).toBe(`${HUB}/portal`);
});

test('a spoke on a host of its own is found through its metadata', async () => {
  const browser = testMock((config) => (config.tenants.spoke.base_url = 'http://127.0.0.1:4100')).browser();
  await browser.open(`${HUB}/start/1004`);
  expect((await browser.click('Sign in with Globex')).url.host).toBe('127.0.0.1:4100');
  expect((await browser.signIn('spoke.user')).url.href).toBe(EXPENSES);
});

describe('Initech', () => {
  test.each([
    ['APPID=1004', '/idp/partner/', 'takes only an absolute URL'],
    [`${HUB}/start/1004`, '/idp/hub/', 'never follows a URL'],
  ])('cannot launch by the RelayState %s', async (RelayState, refuser, words) => {
    const browser = testMock().browser();
    await browser.open(`/idp/partner/start/3001?${new URLSearchParams({ RelayState })}`);
    const page = await browser.signIn('partner.user');
    expect(page).toMatchObject({ status: 400, text: expect.stringContaining(words) });
    expect(page.url.pathname).toContain(refuser);
  });

  test('fails once the hub sends it a hint', async () => {
    const browser = testMock(
      (config) => (config.tenants.hub.trusted_idps[1].send_login_hint = true),
    ).browser();
    const page = await browser.open(initiate({ iss: INITECH, login_hint: 'partner.user' }));
    expect(page).toMatchObject({ status: 400, text: expect.stringContaining('turn off send_login_hint') });
  });

  test('launches an app by the initiate URL', async () => {
    const browser = testMock().browser();
    await browser.open(initiate({ iss: INITECH, target_link_uri: `${HUB}/start/1004` }));
    expect((await browser.signIn('partner.user')).url.href).toBe(EXPENSES);
  });
});
