import { SAML } from '@node-saml/node-saml';
import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { relyingParty, SERVER_APP } from '../app-types/oidc/testing/relying-party.ts';
import { packageFile } from '../hosts/node/package-files.ts';
import { HUB, ORIGIN, testMock, type TestMock } from '../testing/test-mock.ts';

const MINE = { id: 'mine', redirectUri: 'https://app.test/callback', auth: client.ClientSecretBasic('s3') };
const OIDC_APP = {
  name: 'Mine',
  oidc: { client_id: 'mine', client_secret: 's3', redirect_uris: [MINE.redirectUri], refresh_token_ttl: 60 },
};

const metadata = (host: string, more = '') => `
  <EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="https://${host}">
    <SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol" WantAssertionsSigned="true">
      ${more}
      <AssertionConsumerService index="0" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="https://${host}/acs"/>
    </SPSSODescriptor>
  </EntityDescriptor>`;

async function certificateOf(mock: TestMock) {
  const { values } = await (await mock.fetch('/_mock/setup?app=Expenses')).json();
  return values.find(({ label }) => label === 'Certificate').value;
}

test('an added app signs in at once, in its own sandbox alone, until a reset', async () => {
  const mock = testMock();
  const other = await mock.control.createSandbox();
  const response = await mock.fetch('/_mock/apps', { method: 'POST', body: JSON.stringify(OIDC_APP) });
  expect([response.status, await response.json()]).toMatchObject([201, { id: 1012, ...OIDC_APP }]);
  expect((await (await relyingParty(mock, MINE)).signIn()).claims()).toMatchObject({
    aud: 'mine',
    sub: '101',
  });
  await expect(other.app('Mine')).rejects.toMatchObject({ reason: 'unknown-app' });
  await mock.control.reset();
  await expect(mock.control.app('Mine')).rejects.toMatchObject({ reason: 'unknown-app' });
});

test('an app from inline metadata and PEM signs in with node-saml', async () => {
  const mock = testMock();
  const certificate = await certificateOf(mock);
  const app = await mock.control.addApp({ name: 'SP', saml: { metadata: metadata('sp.test'), certificate } });
  expect(app.saml.certificate.trim()).toBe(certificate);
  const sp = new SAML({
    issuer: 'https://sp.test',
    callbackUrl: 'https://sp.test/acs',
    entryPoint: `${HUB}/trust/saml2/http-redirect/sso/${app.id}`,
    idpCert: certificate,
  });
  const browser = Object.assign(mock.browser(), { autoPost: false });
  await browser.open(await sp.getAuthorizeUrlAsync('', undefined, {}));
  const [{ fields }] = (await browser.signIn('local.user')).forms;
  expect((await sp.validatePostResponseAsync(fields)).profile.nameID).toBe('local.user@acme.example');
});

test('what metadata asks for in vain is in the answer and the log', async () => {
  const mock = testMock();
  const artifact = '<ArtifactResolutionService index="1" Binding="urn:x" Location="https://sp.test/a"/>';
  const { warnings } = await mock.control.addApp({
    name: 'SP',
    saml: { metadata: metadata('sp.test', artifact) },
  });
  expect(warnings).toEqual([expect.stringMatching(/^saml\.metadata: .*ArtifactResolutionService/)]);
  expect(mock.logged).toEqual([`SP: ${warnings[0]}`]);
});

test("an app is read as leniently as the config's", async () => {
  const app = { name: 'Loose', roles: 'staff', visible: 'no', oidc: { client_id: 7, redirect_uris: '/x' } };
  expect(await testMock().control.addApp(app)).toMatchObject({
    roles: ['Staff'],
    visible: false,
    oidc: { client_id: '7', redirect_uris: ['/x'] },
  });
});

const shared = testMock(({ tenants }) => {
  tenants.hub.apis = [{ resource: 'https://api.test', clients: ['server-app'] }];
  tenants.hub.apps[7].name = 'expenses';
});
const FILE = packageFile('mock-idp/hosts/testing/released-state/localhost.pem');
const sp = { entity_id: 'urn:sp', acs_url: 'https://sp.test/acs' };
const link = { name: 'A', quicklink: { url: '/' } };

test.each([
  ['POST', '', { name: 'A' }, 400, 'needs exactly one of'],
  ['POST', '', [], 400, 'expected object'],
  ['POST', '', { ...link, visibel: true }, 400, 'visibel: is not a known key; did you mean'],
  ['POST', '', { ...link, roles: ['Nobody'] }, 400, 'roles.0: "Nobody" names no role'],
  ['POST', '', { ...link, tenant: 'none' }, 404, 'no tenant "none"'],
  ['POST', '', { ...link, id: 1001 }, 409, 'has the id 1001 already'],
  ['POST', '', { name: 'A', oauth: { client_id: 'portal' } }, 409, 'has the client_id "portal" already'],
  ['POST', '', { name: 'A', oidc: { client_id: 'a', redirect_uris: ['javascript:1'] } }, 400, 'is not a URL'],
  ['POST', '', { name: 'A', saml: { metadata: '<a>' } }, 400, 'saml.metadata: cannot be read'],
  ['POST', '', { name: 'A', saml: { metadata: 'https://sp.test/metadata' } }, 400, 'paste the XML itself'],
  ['POST', '', { name: 'A', saml: { metadata: FILE } }, 400, 'reads no files'],
  ['POST', '', { name: 'A', saml: { ...sp, certificate: FILE } }, 400, 'reads no files'],
  ['PATCH', '/1004', { saml: { encryption_certificate: FILE } }, 400, 'reads no files'],
  ['PATCH', '/1006', { form: { credentials: { gone: { username: 'a', password: 'b' } } } }, 400, 'no user'],
  ['PATCH', '/1001', { name: 'New', oidc: { client_id: 'wiki' } }, 409, 'has the client_id "wiki" already'],
  ['PATCH', '/1001', { name: null }, 400, 'name: is missing'],
  ['PATCH', '/1001', { oidc: { login_ur: null } }, 400, 'oidc.login_ur: is not a known key'],
  ['PATCH', '/1001', { id: 5 }, 400, 'id: cannot be changed'],
  ['PATCH', '/1001', { oidc: null, saml: sp }, 400, 'To change the type'],
  ['PATCH', '/9', {}, 404, 'no app "9"'],
  ['DELETE', '/Expenses', {}, 409, 'has 2 apps named "Expenses"'],
  ['DELETE', '/1001?tennant=spoke', {}, 400, 'tennant'],
  ['DELETE', '/1001?tenant=spoke', {}, 404, 'no app "1001"'],
  ['DELETE', '/2001', { tenant: 'spoke' }, 409, 'The Trusted IdP "Globex" of Acme relies on'],
  ['PATCH', '/2001', { tenant: 'spoke', saml: { entity_id: 'urn:x' } }, 409, '"Globex"'],
  ['PATCH', '/2001', { tenant: 'spoke', saml: { acs_url: '/x' } }, 409, '"Globex"'],
  ['PATCH', '/4001', { tenant: 'social', oidc: { redirect_uris: ['/x'] } }, 409, '"Social"'],
  ['DELETE', '/1003', {}, 409, 'The API "https://api.test" relies on'],
  ['PATCH', '/1003', { oidc: { client_id: 'other' } }, 409, 'The API "https://api.test" relies on'],
])('%s /apps%s with %j is refused, and changes nothing', async (method, path, body, status, cause) => {
  const before = await shared.control.exportConfig();
  const response = await shared.fetch(`/_mock/apps${path}`, { method, body: JSON.stringify(body) });
  expect([response.status, (await response.json()).cause]).toEqual([status, expect.stringContaining(cause)]);
  expect(await shared.control.exportConfig()).toEqual(before);
});

test('a change merges maps, replaces lists and removes what is null, and tokens survive it', async () => {
  const mock = testMock();
  const before = await mock.control.app(1003);
  const { config, signIn } = await relyingParty(mock, SERVER_APP);
  const { refresh_token } = await signIn();
  const changes = { redirect_uris: [MINE.redirectUri], post_logout_redirect_uris: null };
  expect(await mock.control.updateApp('server app', { oidc: changes })).toEqual({
    ...before,
    oidc: { ...before.oidc, ...changes, post_logout_redirect_uris: [] },
  });
  expect((await client.refreshTokenGrant(config, refresh_token)).claims().sub).toBe('101');
  const moved = await relyingParty(mock, { ...SERVER_APP, redirectUri: MINE.redirectUri });
  expect((await moved.signIn()).claims().aud).toBe('server-app');
});

test('a secret that comes or goes brings its way of authentication', async () => {
  const { control } = testMock();
  const methodAfter = async (oidc) =>
    (await control.updateApp(1001, { oidc })).oidc.token_endpoint_auth_method;
  expect(await methodAfter({ client_secret: 'a' })).toBe('client_secret_basic');
  await methodAfter({ token_endpoint_auth_method: 'client_secret_post' });
  expect(await methodAfter({ client_secret: 'b' })).toBe('client_secret_post');
  expect(await methodAfter({ client_secret: null })).toBe('none');
});

test('new metadata replaces the keys that metadata gives, and keeps the others', async () => {
  const { control } = testMock();
  const { saml } = await control
    .updateApp(1004, { saml: { relay_state: 'kept' } })
    .then(() => control.updateApp(1004, { saml: { metadata: metadata('new.test') } }));
  expect(saml).toMatchObject({
    entity_id: 'https://new.test',
    acs_url: 'https://new.test/acs',
    relay_state: 'kept',
  });
  expect(saml.slo_url).toBeUndefined();
});

test("a Trusted IdP's app may change in ways that keep it working", async () => {
  const mock = testMock();
  const oidc = { client_id: 'new', client_secret: 'new', redirect_uris: ['/x', `${HUB}/access/idp`] };
  await mock.control.updateApp(4001, { oidc }, { tenant: 'social' });
  const browser = mock.browser();
  await browser.open(await mock.control.launchUrl('initiate', { app: 'Portal', idp: 'social' }));
  await browser.signIn('social.user');
  expect((await mock.control.users()).map(({ email }) => email)).toContain('social.user@social.example');
});

test("a removed app's codes and tokens end, and do not pass to an app that takes its client id", async () => {
  const mock = testMock();
  const { id } = await mock.control.addApp(OIDC_APP);
  const { config, signIn, authorize, redeem } = await relyingParty(mock, MINE);
  const tokens = await signIn();
  const callback = await authorize();
  await mock.control.deleteApp(id);
  await expect(client.fetchUserInfo(config, tokens.access_token, '101')).rejects.toMatchObject({
    status: 401,
  });
  await expect(mock.control.addApp({ ...OIDC_APP, id })).rejects.toMatchObject({ reason: 'id-used-before' });
  await mock.control.addApp(OIDC_APP);
  await expect(redeem(callback)).rejects.toMatchObject({ error: 'invalid_grant' });
  await expect(client.refreshTokenGrant(config, tokens.refresh_token)).rejects.toMatchObject({
    error: 'invalid_grant',
  });
  expect(await client.tokenIntrospection(config, tokens.access_token)).toEqual({ active: false });
});

test("a removed user's session and tokens end, at the named tenant alone", async () => {
  const mock = testMock();
  const { config, signIn, browser, url } = await relyingParty(mock);
  const { refresh_token } = await signIn();
  await mock.control.deleteUser('local.user@acme.example');
  await expect(client.refreshTokenGrant(config, refresh_token)).rejects.toMatchObject({
    error: 'invalid_grant',
  });
  expect((await browser.open(url({ prompt: 'none' }))).url.searchParams.get('error')).toBe('login_required');
  await expect(mock.control.deleteUser(101)).rejects.toMatchObject({ reason: 'unknown-user' });

  expect((await mock.fetch('/_mock/users/spoke.user?tenant=spoke', { method: 'DELETE' })).status).toBe(204);
  const names = async (tenant) => (await mock.control.users({ tenant })).map(({ username }) => username);
  expect(await names('spoke')).toEqual(['new.user']);
  expect(await names('hub')).toContain('spoke.user');
});

test.each([
  [
    true,
    { client_id: 'new' },
    'tenant=hub&type=oidc&client_id=new&redirect_uri=https://app.test/callback&auth=none',
  ],
  [true, {}, 'app=hub/1001&list=redirect_uris&url=https://app.test/callback'],
  [true, { client_id: 'wiki' }, undefined],
  [false, { client_id: 'new' }, undefined],
  [false, {}, undefined],
])('with a portal: %s, the page that refuses %j links to the form %s', async (hasLab, changes, query) => {
  const mock = testMock(undefined, { hasLab });
  const { url } = await relyingParty(mock);
  const headers = { accept: 'text/html' };
  const response = await mock.fetch(url({ redirect_uri: MINE.redirectUri, ...changes }), { headers });
  const href = /href="[^"]*\/setup\?([^"]*)"/.exec(await response.text())?.[1];
  expect([response.status, href && decodeURIComponent(href.replace(/&(amp|#38);/g, '&'))]).toEqual([
    400,
    query,
  ]);
});

test("under a domain, the link leads to the mock's own root", async () => {
  const mock = testMock((config) => void (config.domain = 'onelogin.test'), { hasLab: true });
  const headers = { accept: 'text/html' };
  const response = await mock.fetch('https://hub.onelogin.test/oidc/2/auth?client_id=new', { headers });
  expect(await response.text()).toContain(`href="${ORIGIN}/setup?tenant=hub`);
});
