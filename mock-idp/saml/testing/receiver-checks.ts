import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { readAuthnRequest } from '../authn-request.ts';
import { postFields, readRedirect } from '../bindings.ts';
import { BAD_RESPONSES, responseIssuer } from './bad-responses.ts';

/** The AuthnRequest that a browser carried last. */
export function lastRequest(browser) {
  const url = new URL(browser.history.findLast((line) => line.includes('SAMLRequest=')).split(' ')[1]);
  return readAuthnRequest(readRedirect(url.searchParams, 'SAMLRequest').xml);
}

/** Registers the tests that see one receiver refuse by each check, with responses signed by `tenant`. */
export function testReceiverChecks({ tenant, content, landing, startSignIn }) {
  async function setUp() {
    const mock = testMock();
    const browser = mock.browser();
    const idp = responseIssuer(await mock.runtime.keys.get(tenant), content);
    const post = (xml) => browser.open(content.acsUrl, postFields('SAMLResponse', { xml }));
    return { mock, browser, idp, post };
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
