import { SAML, ValidateInResponseTo } from '@node-saml/node-saml';
import { expect, test } from 'vitest';
import { buildAuthnRequest } from '../../formats/saml/authn-request.ts';
import { redirectUrl } from '../../formats/saml/bindings.ts';
import { readIdpMetadata } from '../../formats/saml/idp-metadata.ts';
import { Visit } from '../../testing/browser.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';

const ENTITY_ID = 'urn:example:wiki';
const ACS = 'http://localhost:8080/acs?a=1&b=2';
const SSO = `${HUB}/trust/saml2/http-redirect/sso/7`;
const FIRST_NAME = `Zoë <"O'Hara"> & 😀`;

/** The hub with one more app, and node-saml set up from that app's metadata. */
async function setUp({ sign = 'response', ...options } = {}) {
  const mock = testMock(({ tenants: { hub } }) => {
    hub.apps.push({ id: 7, name: 'Wiki', saml: { entity_id: ENTITY_ID, acs_url: ACS, sign } });
    Object.assign(hub.users[0], { firstname: FIRST_NAME, lastname: undefined, roles: ['Staff', 'Finance'] });
  });
  const idp = readIdpMetadata(await (await mock.fetch(`${HUB}/saml/metadata/7`)).text());
  const sp = new SAML({
    issuer: ENTITY_ID,
    callbackUrl: ACS,
    entryPoint: options.authnRequestBinding ? idp.postSsoUrl : idp.redirectSsoUrl,
    idpCert: idp.certificates,
    wantAuthnResponseSigned: sign !== 'assertion',
    wantAssertionsSigned: sign !== 'response',
    validateInResponseTo: ValidateInResponseTo.always,
    ...options,
  });
  const browser = mock.browser();
  const start = async (relayState = '') =>
    browser.open(await sp.getAuthorizeUrlAsync(relayState, undefined, {}));
  return { mock, browser, sp, start };
}

const decode = ({ posted }) => Buffer.from(posted.SAMLResponse, 'base64').toString();
const ownRequest = (fields) =>
  redirectUrl(SSO, 'SAMLRequest', {
    xml: buildAuthnRequest({ id: '_1', issuer: ENTITY_ID, ...fields }, Date.now()),
  });

test.each(['response', 'assertion', 'both'])('node-saml signs in with a signature on %s', async (sign) => {
  const { browser, sp, start } = await setUp({ sign });
  await start('/page?a="1"&b=é');
  const { url, posted } = await browser.signIn('local.user');
  expect([url.href, posted.RelayState]).toEqual([ACS, '/page?a="1"&b=é']);
  expect((await sp.validatePostResponseAsync(posted)).profile).toMatchObject({
    issuer: `${HUB}/saml/metadata/7`,
    nameID: 'local.user@acme.example',
    nameIDFormat: 'urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress',
    'User.email': 'local.user@acme.example',
    'User.FirstName': FIRST_NAME,
    memberOf: ['Staff', 'Finance'],
    PersonImmutableID: '101',
  });
});

test.each([true, false])(
  'node-saml signs in by the POST binding, skipRequestCompression %s',
  async (skip) => {
    const { browser, sp } = await setUp({ authnRequestBinding: 'HTTP-POST', skipRequestCompression: skip });
    const [form] = new Visit(new URL(ACS), 200, await sp.getAuthorizeFormAsync('back')).forms;
    await browser.open(form.action, form.fields);
    const { posted } = await browser.signIn('local.user');
    expect((await sp.validatePostResponseAsync(posted)).profile.nameID).toBe('local.user@acme.example');
  },
);

test.each([`${HUB}/start/7`, SSO])('node-saml accepts the unsolicited response of %s', async (link) => {
  const { browser, sp } = await setUp({ validateInResponseTo: ValidateInResponseTo.ifPresent });
  await browser.open(`${link}?RelayState=a%3Db`);
  const { posted } = await browser.signIn('local.user');
  expect(posted.RelayState).toBe('a=b');
  expect((await sp.validatePostResponseAsync(posted)).profile.nameID).toBe('local.user@acme.example');
});

test("a response has OneLogin's ids, times and blanks", async () => {
  const { browser, start } = await setUp();
  await start();
  const xml = decode(await browser.signIn('local.user'));
  const time = (name) => Date.parse(xml.match(` ${name}="([\\d:T-]+Z)"`)[1]);
  const minutes = (name) => (time(name) - time('IssueInstant')) / 60_000;
  expect(['NotBefore', 'NotOnOrAfter', 'SessionNotOnOrAfter'].map(minutes)).toEqual([-3, 3, 24 * 60]);
  expect(xml).toMatch(/ ID="pfx[\da-f-]{36}".*rsa-sha256.* ID="A[\da-f]{40}".* SessionIndex="_[\da-f-]{36}"/);
  expect(xml).toMatch(/"User.LastName"[^>]*><saml:AttributeValue xsi:type="xs:string"\/>/);
});

test.each([
  [false, 'answered at once'],
  [true, 'asked to sign in again'],
])('with ForceAuthn %s, a signed-in user is %s', async (forceAuthn) => {
  const { browser, start } = await setUp({ forceAuthn });
  await start();
  await browser.signIn('local.user');
  expect((await start()).url.pathname).toBe(forceAuthn ? '/idp/hub/login' : '/acs');
});

test('a Subject skips to the password, with the name shown', async () => {
  const { browser } = await setUp();
  expect((await browser.open(ownRequest({ subject: 'luser' }))).text).toContain('luser');
  expect(decode(await browser.submit({ password: 'launch-path-demo' }))).toContain('InResponseTo="_1"');
});

test.each([
  ['another issuer', ownRequest({ issuer: 'urn:other' }), 400, `"urn:other", and the entity id of Wiki`],
  ['another destination', ownRequest({ destination: `${SSO}0` }), 400, 'wrong destination'],
  ['an unregistered ACS URL', ownRequest({ acsUrl: `${ACS}0` }), 400, `has registered "${ACS}"`],
  ['a request that is not XML', redirectUrl(SSO, 'SAMLRequest', { xml: '{}' }), 400, 'malformed'],
  ['an empty request', `${SSO}?SAMLRequest=`, 400, 'cannot be decoded'],
  ['an unknown app', `${SSO}0`, 404, 'Unknown app'],
  ['the metadata of an OIDC app', `${HUB}/saml/metadata/1001`, 404, 'Wrong kind of app'],
])('refuses %s, and sends the browser nowhere', async (_name, url, status, words) => {
  const { browser } = await setUp();
  expect(await browser.open(url)).toMatchObject({ status, text: expect.stringContaining(words) });
  expect(browser.history).toHaveLength(1);
});
