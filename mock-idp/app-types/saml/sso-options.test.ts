import { sign } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { buildAuthnRequest } from '../../formats/saml/authn-request.ts';
import { redirectUrl } from '../../formats/saml/bindings.ts';
import {
  EMAIL_NAME_ID,
  PERSISTENT_NAME_ID,
  TRANSIENT_NAME_ID,
  UNSPECIFIED_NAME_ID,
} from '../../formats/saml/names.ts';
import { signedRedirectUrl } from '../../formats/saml/signed-bindings.ts';
import { Visit } from '../../testing/browser.ts';
import { ACS, decode, EMAIL, ENTITY_ID, SSO, testKey, wiki } from './testing/wiki.ts';

const [key, stranger] = await Promise.all([testKey('wiki'), testKey('spoke')]);
const { certificate } = key;
const CLASS = 'urn:oasis:names:tc:SAML:2.0:ac:classes:';
const request = (fields = {}) => buildAuthnRequest({ id: '_1', issuer: ENTITY_ID, ...fields }, Date.now());
const unsigned = (xml) => redirectUrl(SSO, 'SAMLRequest', { xml });
const statusOf = (page) => [...decode(page).matchAll(/status:(\w+)/g)].map(([, code]) => code).join('/');
const refusal = (words) => ({ status: 400, text: expect.stringContaining(words) });

describe('signed requests', () => {
  const strict = () => wiki({ certificate, require_signed_requests: true });

  test.each(['sha1', 'sha256', 'sha512'])(
    "node-saml's %s query is accepted, and not once changed",
    async (signatureAlgorithm) => {
      const { nodeSaml, visit } = strict();
      const url = await (await nodeSaml({ privateKey: key.pem(), signatureAlgorithm })).url('/a');
      expect(statusOf(await visit(url))).toBe('Success');
      expect(await visit(url.replace('%2Fa&', '%2Fb&'))).toMatchObject(refusal('matches none'));
      expect(await visit(`${url}&Relay%53tate=b`)).toMatchObject(refusal('several RelayState'));
      expect(await visit(url.replace('rsa-sha', 'dsa-sha'))).toMatchObject(refusal('The SigAlg is'));
    },
  );

  test('a query is verified as it was sent, in lower-case percent-encoding too', async () => {
    const query = `${new URL(unsigned(request({ destination: SSO }))).search.slice(1)}&RelayState=%2Fit's%20b&SigAlg=${encodeURIComponent('http://www.w3.org/2001/04/xmldsig-more#rsa-sha256')}`;
    const lower = query.replace(/%../g, (escape) => escape.toLowerCase());
    const signature = encodeURIComponent(sign('sha256', Buffer.from(lower), key.pem()).toString('base64'));
    const { visit } = strict();
    expect((await visit(`${SSO}?Signature=${signature}&${lower}`)).posted.RelayState).toBe("/it's b");
    expect(await visit(`${SSO}?Signature=${signature}&${query}`)).toMatchObject(refusal('matches none'));
  });

  test("node-saml's signed form is accepted, and not once changed", async () => {
    const { nodeSaml, visit } = strict();
    const { sp } = await nodeSaml({
      privateKey: key.pem(),
      authnRequestBinding: 'HTTP-POST',
      skipRequestCompression: true,
    });
    const [{ fields }] = new Visit(new URL(ACS), 200, await sp.getAuthorizeFormAsync('')).forms;
    expect(statusOf(await visit(SSO, fields))).toBe('Success');
    const SAMLRequest = btoa(atob(fields.SAMLRequest).replace('Version=', 'IsPassive="true" Version='));
    expect(await visit(SSO, { SAMLRequest })).toMatchObject(refusal('changed after it was signed'));
  });

  test.each([
    ['not signed', () => unsigned(request())],
    [
      'matches none',
      () =>
        signedRedirectUrl(
          SSO,
          'SAMLRequest',
          { xml: request({ destination: SSO }) },
          { key: stranger, hash: 'SHA-256' },
        ),
    ],
    [
      'wrong destination',
      () => signedRedirectUrl(SSO, 'SAMLRequest', { xml: request() }, { key, hash: 'SHA-384' }),
    ],
  ])('refuses a request with the words "%s"', async (words, url) => {
    expect(await strict().visit(await url())).toMatchObject(refusal(words));
  });
});

test.each(['aes256-cbc', 'aes256-gcm'])('node-saml decrypts a signed %s assertion', async (cipher) => {
  const { nodeSaml } = wiki({
    certificate,
    sign: 'both',
    encrypt_assertion: true,
    encryption_algorithm: cipher,
  });
  const { signIn } = await nodeSaml({ decryptionPvk: key.pem(), wantAssertionsSigned: true });
  expect((await signIn()).nameID).toBe(EMAIL);
});

test("an app's own attributes join the default ones, and name_id picks the NameID", async () => {
  const { nodeSaml } = wiki({ name_id: 'id', attributes: { teams: 'custom_attributes.teams' } });
  expect(await (await nodeSaml()).signIn()).toMatchObject({
    nameID: '101',
    teams: ['red', 'blue'],
    'User.email': EMAIL,
  });
});

test('a user without the field of the NameID is told so', async () => {
  expect(await wiki({ name_id: 'custom_attributes.badge' }).visit(SSO)).toMatchObject(refusal('has none'));
});

describe('IsPassive', () => {
  test('gives NoPassive until the user is signed in, and with ForceAuthn', async () => {
    const { nodeSaml, visit } = wiki();
    const { signIn } = await nodeSaml({ passive: true });
    expect(await signIn()).toBeNull();
    await visit(SSO);
    expect((await signIn()).nameID).toBe(EMAIL);
    expect(statusOf(await visit(unsigned(request({ isPassive: true, forceAuthn: true }))))).toBe(
      'Responder/NoPassive',
    );
  });

  test('gives RequestDenied for a user who is not granted the app', async () => {
    const { visit, mock } = wiki({}, { roles: ['Finance'] });
    mock.runtime.world.tenants.get('hub').configured.users.entries[0].roles = [];
    await visit(SSO);
    expect(statusOf(await visit(unsigned(request({ isPassive: true }))))).toBe('Responder/RequestDenied');
  });

  test('finds the session after a post from another site, which has no cookie', async () => {
    const { visit, mock } = wiki();
    await visit(SSO);
    const body = new URLSearchParams({ SAMLRequest: btoa(request({ isPassive: true })) });
    const headers = { 'upgrade-insecure-requests': '1', 'sec-fetch-site': 'cross-site' };
    const page = await (await mock.fetch(SSO, { method: 'POST', body, headers })).text();
    const [again] = new Visit(new URL(SSO), 200, page).forms;
    expect(statusOf(await visit(again.action, again.fields))).toBe('Success');
  });
});

describe('NameIDPolicy', () => {
  test.each([
    [PERSISTENT_NAME_ID, 1],
    [TRANSIENT_NAME_ID, 2],
  ])('%s is opaque, with %i values in two sessions', async (identifierFormat, count) => {
    const profiles = await Promise.all(
      [wiki(), wiki()].map(async ({ nodeSaml }) => (await nodeSaml({ identifierFormat })).signIn()),
    );
    expect(profiles[0]).toMatchObject({
      nameIDFormat: identifierFormat,
      nameID: expect.stringMatching(/^_?[\da-f]{40}$/),
    });
    expect(new Set(profiles.map((profile) => profile.nameID)).size).toBe(count);
  });

  test.each([
    ['persistent', UNSPECIFIED_NAME_ID, 'Success'],
    ['persistent', EMAIL_NAME_ID, 'Requester/InvalidNameIDPolicy'],
    [undefined, 'urn:example:badge', 'Requester/InvalidNameIDPolicy'],
    [undefined, 'urn:oasis:names:tc:SAML:2.0:nameid-format:encrypted', 'Requester/InvalidNameIDPolicy'],
  ])('an app with the format %s that asks for %s gets %s', async (format, identifierFormat, status) => {
    const { nodeSaml, visit } = wiki({ name_id_format: format });
    expect(statusOf(await visit(await (await nodeSaml({ identifierFormat })).url()))).toBe(status);
  });
});

test.each([
  ['exact', 'Password', 'classes:Password<'],
  ['exact', 'X509', 'status:NoAuthnContext'],
  ['minimum', 'Password', 'classes:PasswordProtectedTransport<'],
  ['minimum', 'X509', 'status:NoAuthnContext'],
  ['better', 'Password', 'classes:PasswordProtectedTransport<'],
  ['better', 'PasswordProtectedTransport', 'status:NoAuthnContext'],
  ['maximum', 'Password', 'classes:Password<'],
  ['maximum', 'X509', 'classes:PasswordProtectedTransport<'],
])('a RequestedAuthnContext of %s %s gets %s', async (racComparison, name, words) => {
  const { nodeSaml, visit } = wiki();
  const { url } = await nodeSaml({ racComparison, authnContext: [CLASS + name] });
  expect(decode(await visit(await url()))).toContain(words);
});

test('a request for an artifact gets UnsupportedBinding', async () => {
  const xml = request().replace('HTTP-POST', 'HTTP-Artifact');
  expect(statusOf(await wiki().visit(unsigned(xml)))).toBe('Requester/UnsupportedBinding');
});

test('a request chooses among the ACS URLs by URL or by index', async () => {
  const { visit } = wiki({ acs_urls: { 3: `${ACS}3` } });
  const byIndex = (index) =>
    unsigned(request().replace('Version=', `AssertionConsumerServiceIndex="${index}" Version=`));
  expect((await visit(unsigned(request({ acsUrl: `${ACS}3` })))).url.href).toBe(`${ACS}3`);
  expect((await visit(byIndex(3))).url.href).toBe(`${ACS}3`);
  expect(await visit(byIndex(4))).toMatchObject(refusal('unregistered ACS index'));
});
