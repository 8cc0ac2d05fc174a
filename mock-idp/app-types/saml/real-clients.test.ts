// What real service providers send and expect, and the keys that make the mock act as their tenants do.
import { constants, createCipheriv, publicEncrypt, randomBytes, verify } from 'node:crypto';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readRedirect, redirectUrl } from '../../formats/saml/bindings.ts';
import { buildLogoutRequest } from '../../formats/saml/logout-messages.ts';
import {
  EMAIL_NAME_ID,
  PERSISTENT_NAME_ID,
  SAML,
  SAMLP,
  TRANSIENT_NAME_ID,
} from '../../formats/saml/names.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';
import { ACS, decode, EMAIL, ENTITY_ID, SSO, testKey, wiki } from './testing/wiki.ts';

const SLS = 'http://localhost:8080/sls';
const SLO = `${HUB}/trust/saml2/http-redirect/slo/7`;
const XENC = 'http://www.w3.org/2001/04/xmlenc#';
const hubKey = await testKey('hub');
const authnRequest = `<AuthnRequest xmlns="${SAMLP}" ID="_1" Version="2.0"><Issuer xmlns="${SAML}">${ENTITY_ID}</Issuer></AuthnRequest>`;
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const warnings = (mock) => mock.notes().flatMap((note) => (note.kind === 'warning' ? [note.text] : []));

async function signedIn(settings = {}) {
  const world = wiki({ slo_url: SLS, ...settings });
  const [, sessionIndex] = /SessionIndex="(.*?)"/.exec(decode(await world.visit(`${HUB}/start/7`)));
  const logoutRequest = (changes = {}) =>
    buildLogoutRequest(
      { issuer: ENTITY_ID, destination: SLO },
      { nameId: EMAIL, nameIdFormat: EMAIL_NAME_ID, sessionIndex, ...changes },
      Date.now(),
    ).xml;
  const send = (xml, query = '') => world.browser.open(redirectUrl(SLO, 'SAMLRequest', { xml }) + query);
  const isSignedIn = async () => (await world.browser.open(`${HUB}/portal`)).text.includes('Sign out');
  return { ...world, logoutRequest, send, isSignedIn };
}

describe('the encoding of a request', () => {
  test('an uncompressed request is read, with a warning', async () => {
    const { mock, visit } = wiki();
    const answer = await visit(`${SSO}?${new URLSearchParams({ SAMLRequest: base64(authnRequest) })}`);
    expect(decode(answer)).toContain('InResponseTo="_1"');
    expect(warnings(mock)).toEqual([expect.stringContaining('not compressed')]);
  });

  const deflated = Array.from({ length: 20 }, (_, id) =>
    base64(deflateRawSync(authnRequest.replace('_1', `_${id}`))),
  ).find((each) => each.includes('+'));
  test.each([
    ['URL-encoded twice', encodeURIComponent(deflated)],
    ['arrived as a space', deflated.replaceAll('+', ' ')],
    ['base64url', deflateRawSync(authnRequest).toString('base64url')],
    ['the XML itself', authnRequest],
    ['zlib or gzip', base64(deflateSync(authnRequest))],
    ['zlib or gzip', base64(gzipSync(authnRequest))],
  ])('the refusal says "%s"', async (words, SAMLRequest) => {
    const page = await wiki().visit(`${SSO}?${new URLSearchParams({ SAMLRequest })}`);
    expect([page.status, page.text]).toEqual([400, expect.stringContaining(words)]);
  });
});

describe('logout', () => {
  test.each([
    ['PHP', 'a%2Ab%7Ec+%21%27%28%29%C3%A9', 'a%2Ab%7Ec+%21%27%28%29%C3%A9'],
    ['Python', 'a%2Ab~c+%21', 'a%2Ab~c+%21'],
    ['JavaScript', 'a*b~c%20!', 'a%2Ab%7Ec+%21'],
  ])('a RelayState from %s comes back as toolkits encode it anew', async (_name, sent, expected) => {
    const { send, logoutRequest } = await signedIn();
    const { url } = await send(logoutRequest(), `&RelayState=${sent}`);
    const pair = (name) => `${name}=${encodeURIComponent(url.searchParams.get(name))}`;
    const octets = Buffer.from(`${pair('SAMLResponse')}&RelayState=${expected}&${pair('SigAlg')}`);
    const signature = Buffer.from(url.searchParams.get('Signature'), 'base64');
    expect(verify('sha256', octets, hubKey.certificate, signature)).toBe(true);
  });

  test('by HTTP-POST, node-saml gets a signed form, and its answer counts', async () => {
    const { browser, nodeSaml } = await signedIn({ slo_binding: 'post' });
    const { sp } = await nodeSaml({ logoutUrl: SLO });
    const { url, posted } = await browser.open(`${HUB}/logout`);
    expect(url.href).toBe(SLS);
    const { profile } = await sp.validatePostRequestAsync(posted);
    expect(profile.nameID).toBe(EMAIL);
    const answer = await sp.getLogoutResponseUrlAsync(profile, '', {}, true);
    expect((await browser.open(answer)).url.href).toBe(`${HUB}/login`);
  });

  test('a response goes to slo_response_url', async () => {
    const { send, logoutRequest } = await signedIn({ slo_binding: 'post', slo_response_url: `${SLS}/done` });
    const answer = await send(logoutRequest(), '&RelayState=back');
    expect([answer.url.href, answer.posted.RelayState]).toEqual([`${SLS}/done`, 'back']);
    expect(decode(answer)).toContain(`Destination="${SLS}/done"`);
  });

  test('sign_logout: false leaves messages unsigned, by either binding', async () => {
    const { url } = await (await signedIn({ sign_logout: false })).browser.open(`${HUB}/logout`);
    expect([...url.searchParams.keys()]).toEqual(['SAMLRequest']);
    const { send, logoutRequest } = await signedIn({ sign_logout: false, slo_binding: 'post' });
    expect(decode(await send(logoutRequest()))).not.toContain('Signature');
  });
});

describe('an encrypted NameID in a LogoutRequest', () => {
  const encrypted = (xml, method, rsaOptions) =>
    xml.replace(/<saml:NameID.*<\/saml:NameID>/, (nameId) => {
      const [secret, iv] = [randomBytes(16), randomBytes(16)];
      const cipher = createCipheriv('aes-128-cbc', secret, iv);
      const data = (bytes) => `<CipherData><CipherValue>${base64(bytes)}</CipherValue></CipherData>`;
      const wrapped = data(publicEncrypt({ key: hubKey.certificate, ...rsaOptions }, secret));
      const sealed = data(Buffer.concat([iv, cipher.update(nameId), cipher.final()]));
      return `<saml:EncryptedID><EncryptedData xmlns="${XENC}"><EncryptionMethod Algorithm="${XENC}aes128-cbc"/>${sealed}</EncryptedData><EncryptedKey xmlns="${XENC}">${method}${wrapped}</EncryptedKey></saml:EncryptedID>`;
    });
  const rsa15 = [
    `<EncryptionMethod Algorithm="${XENC}rsa-1_5"/>`,
    { padding: constants.RSA_PKCS1_PADDING },
  ] as const;
  const oaep = (inner) => `<EncryptionMethod Algorithm="${XENC}rsa-oaep-mgf1p">${inner}</EncryptionMethod>`;
  const sha256 = oaep(`<DigestMethod xmlns="http://www.w3.org/2000/09/xmldsig#" Algorithm="${XENC}sha256"/>`);

  test('under RSA-1_5, the SessionIndex finds the session, with a warning', async () => {
    const { mock, send, logoutRequest, isSignedIn } = await signedIn();
    await send(encrypted(logoutRequest({ sessionIndex: '_other' }), ...rsa15));
    expect(await isSignedIn()).toBe(true);
    const { url } = await send(encrypted(logoutRequest(), ...rsa15));
    expect(readRedirect(url.searchParams, 'SAMLResponse').xml).toContain('status:Success');
    expect(await isSignedIn()).toBe(false);
    expect(warnings(mock).at(-1)).toContain('rsa-1_5');
  });

  test.each([
    ['rsa-1_5', ...rsa15],
    ['both to use the same hash', sha256, { oaepHash: 'sha1' }],
  ])('without a SessionIndex, the refusal names the cause: %s', async (words, method, options) => {
    const { send, logoutRequest, isSignedIn } = await signedIn();
    const page = await send(encrypted(logoutRequest({ sessionIndex: undefined }), method, options));
    expect([page.status, page.text]).toEqual([400, expect.stringContaining(words)]);
    expect(await isSignedIn()).toBe(true);
  });

  test.each([
    ['SHA-256 for both digest and mask', sha256, { oaepHash: 'sha256' }],
    ['a label', oaep(`<OAEPparams>${base64('label')}</OAEPparams>`), { oaepLabel: Buffer.from('label') }],
  ])('OAEP with %s is decrypted', async (_name, method, options) => {
    const { send, logoutRequest, isSignedIn } = await signedIn();
    await send(encrypted(logoutRequest({ sessionIndex: undefined }), method, options));
    expect(await isSignedIn()).toBe(false);
  });
});

describe("an app's keys", () => {
  test('an attribute may be joined, or a constant', async () => {
    const field = 'custom_attributes.teams';
    const attributes = {
      joined: { field, join: ';' },
      spaced: { field, join: ' ' },
      apart: { field },
      ttl: { value: 3600 },
    };
    expect(await (await wiki({ attributes }).nodeSaml()).signIn()).toMatchObject({
      joined: 'red;blue',
      spaced: 'red blue',
      apart: ['red', 'blue'],
      ttl: '3600',
    });
  });

  test('wrap_base64 breaks the response into CRLF lines', async () => {
    const { visit, nodeSaml } = wiki({ wrap_base64: true });
    expect((await visit(`${HUB}/start/7`)).posted.SAMLResponse).toMatch(/^(?:\S{76}\r\n)+\S{1,76}$/);
    expect((await (await nodeSaml()).signIn()).nameID).toBe(EMAIL);
  });

  test('the tile opens login_url, and the sign-in that starts there is answered', async () => {
    const { mock, visit, nodeSaml } = wiki({ login_url: `${ACS}/login` });
    const { url, posted } = await visit(`${HUB}/start/7?RelayState=deep`);
    expect([url.href, posted]).toEqual([`${ACS}/login`, undefined]);
    expect(warnings(mock)).toEqual([expect.stringContaining('RelayState is not passed on')]);
    expect((await (await nodeSaml()).signIn()).nameID).toBe(EMAIL);
  });

  test.each([
    [{ name_id_policy: 'ignore' }, TRANSIENT_NAME_ID, EMAIL_NAME_ID],
    [{ name_id_policy: 'ignore', name_id_format: 'persistent' }, TRANSIENT_NAME_ID, PERSISTENT_NAME_ID],
    [{ default_name_id_format: 'persistent' }, null, PERSISTENT_NAME_ID],
    [{ default_name_id_format: 'persistent' }, TRANSIENT_NAME_ID, TRANSIENT_NAME_ID],
  ])('with %j, a request for %s gets %s', async (settings, identifierFormat, format) => {
    expect((await (await wiki(settings).nodeSaml({ identifierFormat })).signIn()).nameIDFormat).toBe(format);
  });

  test('InvalidNameIDPolicy shows both formats and the ways out', async () => {
    const { mock, visit, nodeSaml } = wiki({ name_id_format: 'email' });
    await visit(await (await nodeSaml({ identifierFormat: TRANSIENT_NAME_ID })).url());
    expect(mock.logged.at(-1)).toMatch(
      /transient.*emailAddress.*change the app's name_id_format.*name_id_policy: ignore/,
    );
  });
});

test('a hub signs its request if the metadata of the spoke wants that', async () => {
  const mock = testMock(({ tenants: { spoke } }) => {
    for (const { saml } of spoke.apps)
      if (saml) Object.assign(saml, { certificate: hubKey.certificate, require_signed_requests: true });
  });
  const iss = `${HUB.replace('hub', 'spoke')}/saml/metadata/2001`;
  const browser = mock.browser();
  const page = await browser.open(
    `${HUB}/access/initiate?${new URLSearchParams({ iss, target_link_uri: '/start/1004' })}`,
  );
  expect([page.status, page.url.pathname]).toEqual([200, '/idp/spoke/login']);
  expect(browser.history.some((request) => request.includes('&Signature='))).toBe(true);
});
