import { describe, expect, test } from 'vitest';
import { needs, pythonSp } from '../../testing/saml/outside-tools.ts';
import { HUB } from '../../testing/test-mock.ts';
import { ACS, EMAIL, ENTITY_ID, testKey, wiki } from './testing/wiki.ts';

const SLS = 'http://localhost:8080/sls';

/** A browser signed in to the Python app, then to Expenses. */
async function signedIn(security = {}) {
  const { certificate, pem } = await testKey('partner');
  const { browser, metadata, visit } = wiki({ slo_url: SLS, certificate, require_signed_requests: true });
  const settings = {
    idpMetadata: await metadata(),
    sp: {
      entityId: ENTITY_ID,
      assertionConsumerService: { url: ACS },
      singleLogoutService: { url: SLS },
      x509cert: certificate,
      privateKey: pem(),
    },
    security: {
      logoutRequestSigned: true,
      logoutResponseSigned: true,
      wantMessagesSigned: true,
      ...security,
    },
  };
  await visit(`${HUB}/start/7`);
  await visit(`${HUB}/start/1004`);
  return {
    browser,
    logOut: (options) => pythonSp({ ...settings, step: 'logout', options }),
    receive: ({ url }, id?) =>
      pythonSp({ ...settings, step: 'sls', id, query: Object.fromEntries(url.searchParams) }),
  };
}

describe('python3-onelogin-saml2, in strict mode', () => {
  needs('python3-onelogin-saml2');

  test.each([
    ['its NameID', { name_id: EMAIL }, {}],
    ['an encrypted NameID', { name_id: EMAIL }, { nameIdEncrypted: true }],
    ['no NameID', {}, {}],
  ])('starts a logout with %s, and accepts the answer', async (_name, options, security) => {
    const { browser, logOut, receive } = await signedIn(security);
    const { url, id } = logOut(options);
    expect(receive(await browser.open(url), id)).toMatchObject({ errors: [], ended: true });
    expect((await browser.open('/sp/expenses/')).text).toContain('Sign in with Acme');
  });

  test("accepts the hub's LogoutRequest, and its answer counts", async () => {
    const { browser, receive } = await signedIn();
    const result = receive(await browser.open(`${HUB}/logout`));
    expect(result).toMatchObject({ errors: [], ended: true });
    expect((await browser.open(result.url)).url.href).toBe(`${HUB}/login`);
  });
});
