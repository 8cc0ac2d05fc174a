import { expect, test } from 'vitest';
import { readAuthnRequest } from '../../formats/saml/authn-request.ts';
import { postFields, readRedirect } from '../../formats/saml/bindings.ts';
import { encryptXml } from '../../formats/xml/encryption.ts';
import { Xml } from '../../formats/xml/template.ts';
import { testMock } from '../test-mock.ts';
import { ASSERTION, BAD_RESPONSES, forged, SIGNATURE, responseIssuer } from './bad-responses.ts';

/** Gives the last AuthnRequest that the browser sent. */
export function lastRequest(browser) {
  const url = new URL(browser.history.findLast((line) => line.includes('SAMLRequest=')).split(' ')[1]);
  return readAuthnRequest(readRedirect(url.searchParams, 'SAMLRequest').xml);
}

/** Registers one test for each check that a SAML receiver must make. `tenant` signs the responses. */
export function testReceiverChecks({ tenant, content, landing, startSignIn, receiverKey = 'hub' }) {
  async function setUp() {
    const mock = testMock();
    const browser = mock.browser();
    const idp = responseIssuer(await mock.runtime.keys.get(tenant), content);
    const post = (xml) => browser.open(content.acsUrl, postFields('SAMLResponse', { xml }));
    const seal = async (name, markup, keyName = receiverKey) => {
      const data = await encryptXml(new Xml(markup), await mock.runtime.keys.get(keyName));
      return `<saml:${name}>${data.markup}</saml:${name}>`;
    };
    return { mock, browser, idp, post, seal };
  }

  test.each(['response', 'assertion', 'both'])('accepts a signature on %s, once', async (sign) => {
    const { mock, idp, post } = await setUp();
    const xml = await idp.issue({}, { sign });
    expect((await post(xml)).url.href).toBe(landing);
    mock.advanceClock(120);
    expect(await post(xml)).toMatchObject({ status: 400, text: expect.stringContaining('already used') });
  });

  test.each(BAD_RESPONSES)('refuses %s', async (_name, make, words) => {
    const { browser, idp, post } = await setUp();
    expect(await post(await make(idp))).toMatchObject({ status: 400, text: expect.stringContaining(words) });
    expect(browser.cookies.size).toBe(0);
  });

  test.each([
    ['EncryptedAssertion', ASSERTION],
    ['EncryptedID', /<saml:NameID.*<\/saml:NameID>/],
  ])('opens an %s in a signed response', async (name, part) => {
    const { idp, post, seal } = await setUp();
    const [plain] = part.exec(await idp.issue());
    expect((await post(await idp.resigned(part, await seal(name, plain)))).url.href).toBe(landing);
  });

  test('takes an encrypted assertion only if it is signed, whole, alone and for its own key', async () => {
    const { idp, post, seal } = await setUp();
    const xml = await idp.issue({}, { sign: 'assertion' });
    const [real] = ASSERTION.exec(xml);
    const send = async (plain, { beside = '', keyName } = {}) =>
      post(xml.replace(real, beside + (await seal('EncryptedAssertion', plain, keyName))));
    expect((await send(real.replace(SIGNATURE, ''))).text).toContain('is not signed');
    expect((await send(real.replace('</saml:NameID>', 'x$&'))).text).toContain('changed after it was signed');
    expect((await send(forged(real).replace('</saml:Assertion>', `${real}$&`))).text).toContain(
      'exactly one',
    );
    expect((await send(real, { beside: forged(real) })).text).toContain('2 assertions');
    expect((await send(real, { keyName: 'social' })).text).toContain('encrypted for another key');
    expect((await send(real)).url.href).toBe(landing);
    expect((await send(real)).text).toContain('already used');
  });

  test('a request takes one answer, and a refused one does not use it up', async () => {
    const { browser, idp, post } = await setUp();
    await startSignIn(browser);
    const inResponseTo = lastRequest(browser).id;
    expect((await post(await idp.issue({ inResponseTo, audience: 'urn:other' }))).status).toBe(400);
    expect((await post(await idp.issue({ inResponseTo }))).url.href).toBe(landing);
    expect((await post(await idp.issue({ inResponseTo }))).text).toContain('answers no open request');
  });

  test('refuses a post with no response in it', async () => {
    const page = await testMock().browser().open(content.acsUrl, {});
    expect(page).toMatchObject({ status: 400, text: expect.stringContaining('no SAMLResponse') });
  });
}
