import { X509Certificate } from 'node:crypto';
import { SAML } from '@node-saml/node-saml';
import { expect, test } from 'vitest';
import { testMock, type TestMock } from '../testing/test-mock.ts';

async function valuesOf(mock: TestMock, app: string | number, tenant = 'hub') {
  const { values } = await (await mock.fetch(`/_mock/setup?tenant=${tenant}&app=${app}`)).json();
  return Object.fromEntries(values.map(({ label, value }) => [label, value]));
}

test("an OIDC app's values agree with discovery", async () => {
  const mock = testMock(({ tenants }) => void (tenants.hub.base_url = 'https://acme.test'));
  const values = await valuesOf(mock, 'Server app');
  expect(values).toMatchObject({ 'Client id': 'server-app', 'Client secret': 'server-app-secret' });
  expect(await (await mock.fetch(values['Discovery document'])).json()).toMatchObject({
    issuer: values.Issuer,
    authorization_endpoint: values['Authorization endpoint'],
    token_endpoint: values['Token endpoint'],
    userinfo_endpoint: values['Userinfo endpoint'],
    end_session_endpoint: values['Logout endpoint'],
    jwks_uri: values.JWKS,
  });
});

test("a SAML app's values are all that node-saml needs, after a rotation too", async () => {
  const mock = testMock();
  await mock.control.rotateKeys();
  const values = await valuesOf(mock, 'Expenses');
  const { fingerprint, fingerprint256 } = new X509Certificate(values.Certificate);
  expect([values['Fingerprint (SHA-1)'], values['Fingerprint (SHA-256)']]).toEqual([
    fingerprint,
    fingerprint256,
  ]);

  const sp = new SAML({
    issuer: values['Your entity id'],
    callbackUrl: values['Your ACS URL'],
    entryPoint: values['SSO URL (Redirect)'],
    idpCert: values.Certificate,
  });
  const browser = Object.assign(mock.browser(), { autoPost: false });
  await browser.open(await sp.getAuthorizeUrlAsync('', undefined, {}));
  const [{ fields }] = (await browser.signIn('local.user')).forms;
  expect((await sp.validatePostResponseAsync(fields)).profile.issuer).toBe(values['Issuer and metadata URL']);
});

test("a SAML app's further ACS URLs are listed once it has any", async () => {
  const mock = testMock();
  const before = await valuesOf(mock, 'Expenses');
  expect(before).not.toHaveProperty('Your other ACS URLs');
  const acs_urls = ['/sp/expenses/acs', 'https://one.test/acs', 'https://two.test/acs'];
  await mock.fetch('/_mock/apps/1004', { method: 'PATCH', body: JSON.stringify({ saml: { acs_urls } }) });
  expect(await valuesOf(mock, 'Expenses')).toMatchObject({
    'Your ACS URL': before['Your ACS URL'],
    'Your other ACS URLs': 'https://one.test/acs\nhttps://two.test/acs',
  });
});

test("every URL given for a tenant's endpoint is served", async () => {
  const mock = testMock();
  for (const { key, url, apps } of await mock.control.tenants()) {
    for (const { id } of apps) {
      const urls = Object.entries(await valuesOf(mock, id, key)).filter(
        ([label, value]) => value.startsWith(`${url}/`) && label !== 'Issuer',
      );
      expect(urls.length).toBeGreaterThan(0);
      for (const [label, value] of urls) expect((await mock.fetch(value)).status, label).not.toBe(404);
    }
  }
});
