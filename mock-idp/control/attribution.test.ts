import { expect, test } from 'vitest';
import { apiClient } from '../api/testing/api-client.ts';
import { PORTAL, relyingParty, SERVER_APP } from '../app-types/oidc/testing/relying-party.ts';
import { HUB, ORIGIN, testMock } from '../testing/test-mock.ts';

const OTHER = 'http://localhost:9100';

test.each([
  ['Portal', PORTAL],
  ['Server app', SERVER_APP],
])('names %s in its calls, its request and the redirect to it', async (name, app) => {
  const mock = testMock();
  const { access_token } = await (await relyingParty(mock, app)).signIn();
  await mock.fetch(`${HUB}/oidc/2/me`, { headers: { authorization: `Bearer ${access_token}` } });
  const steps = await mock.control.trace();
  const calls = steps.filter(({ channel }) => channel === 'back');
  expect(calls.map(({ from, url, parties }) => [from, url.split('/').at(-1), parties.from.name])).toEqual([
    ['app', 'openid-configuration', 'App'],
    ['app', 'token', name],
    ['app', 'certs', 'App'],
    ['app', 'me', name],
  ]);
  const visits = steps.filter(({ channel }) => channel === 'front');
  expect(visits[0].parties).toMatchObject({ author: { name }, to: { name: 'Acme', role: 'hub', hue: 255 } });
  expect(visits.at(-1).parties.next).toEqual({ key: `app/${name}`, name, role: 'app' });
  expect(JSON.stringify(steps)).not.toMatch(/Basic |Bearer ey/);
});

test('names the API client, and nobody for a header that cannot be read', async () => {
  const mock = testMock();
  const api = await apiClient(mock);
  await api.get('/api/2/users');
  await api.get('/api/2/users', { authorization: 'Basic %%%' });
  expect((await mock.control.trace()).map(({ parties }) => parties.from.name)).toEqual([
    'api-client',
    'api-client',
    'Unnamed',
  ]);
});

test('tells apart two outside apps on one origin by their ACS', async () => {
  const mock = testMock(({ tenants }) => {
    for (const id of [7, 8])
      tenants.hub.apps.push({
        id,
        name: `SP ${id}`,
        saml: { entity_id: `urn:${id}`, acs_url: `${OTHER}/${id}/acs` },
      });
  });
  const browser = mock.browser();
  await browser.open(`${HUB}/start/8`);
  await browser.signIn('local.user');
  expect((await mock.control.trace()).at(-1).parties.next.name).toBe('SP 8');
});

async function signInAtOutsideIdp(fetch) {
  const idp = {
    name: 'Other',
    protocol: 'oauth',
    default: true,
    authorization_endpoint: `${OTHER}/authorize`,
    token_endpoint: `${OTHER}/token`,
    userinfo_endpoint: `${OTHER}/me`,
    client_id: 'hub',
    client_secret: 'outside-secret',
    token_endpoint_auth_method: 'client_secret_post',
  };
  const mock = testMock(({ tenants }) => void tenants.hub.trusted_idps.push(idp), { fetch });
  const browser = mock.browser();
  const { url } = await browser.open(`${HUB}/portal`);
  await browser.open(`${HUB}/access/idp?code=c&state=${url.searchParams.get('state')}`);
  return mock.control.trace();
}

test("records the hub's calls to an outside IdP, without its secret or the IdP's tokens", async () => {
  const answer = { access_token: 'outside-token', token_type: 'Bearer', id: '1', email: 'a@other.example' };
  const steps = await signInAtOutsideIdp(async () => Response.json(answer));
  const calls = steps.filter(({ to }) => to === 'outside');
  const during = steps.find(({ url }) => url.includes('/access/idp?code')).id;
  const shared = {
    from: 'idp/hub',
    channel: 'back',
    during,
    status: 200,
    parties: { to: { key: 'outside/Other' } },
  };
  expect(calls).toMatchObject([
    { ...shared, request: { parameters: { code: 'c', client_secret: '********' } } },
    { ...shared, response: { parameters: { email: 'a@other.example' } } },
  ]);
  expect(steps.some(({ parties }) => parties.next?.key === 'outside/Other')).toBe(true);
  expect(JSON.stringify(steps)).not.toMatch(/outside-(secret|token)/);
});

test("labels the calls to an outside OAuth IdP by the config's endpoints", async () => {
  const steps = await signInAtOutsideIdp(async () => Response.json({ access_token: 't', email: 'a@b.test' }));
  const calls = steps.filter(({ to }) => to === 'outside');
  expect(calls.map(({ route }) => route?.label)).toEqual([undefined, 'token → userinfo']);
});

test('labels the calls to an outside OIDC IdP by its discovery document, whatever its URLs look like', async () => {
  const idp = { name: 'Other', issuer: OTHER, client_id: 'hub', default: true };
  const answer = {
    issuer: OTHER,
    authorization_endpoint: `${OTHER}/a`,
    token_endpoint: `${OTHER}/b`,
    jwks_uri: `${OTHER}/c`,
    access_token: 't',
  };
  const mock = testMock(({ tenants }) => void tenants.hub.trusted_idps.push(idp), {
    fetch: async () => Response.json(answer),
  });
  const browser = mock.browser();
  const { url } = await browser.open(`${HUB}/portal`);
  await browser.open(`${HUB}/access/idp?code=c&state=${url.searchParams.get('state')}`);
  const calls = (await mock.control.trace()).filter(({ to }) => to === 'outside');
  expect(calls.map(({ route }) => route)).toEqual([
    { label: 'OIDC configuration', purpose: 'lookup' },
    undefined,
    { label: 'Signing keys (JWKS)', purpose: 'lookup' },
  ]);
});

test.each([
  ['front', { accept: 'text/html' }],
  ['front', { 'sec-fetch-dest': 'image' }],
  ['back', { 'sec-fetch-dest': 'empty' }],
  ['back', {}],
])('a request that finds no route is on the %s channel with the headers %j', async (channel, headers) => {
  const mock = testMock();
  await mock.fetch(`${HUB}/nowhere`, { headers });
  expect(await mock.control.trace()).toMatchObject([{ channel, status: 404 }]);
});

test('records a call that an outside IdP did not answer', async () => {
  const steps = await signInAtOutsideIdp(() => Promise.reject(new Error('down')));
  expect(steps.at(-1)).toMatchObject({ to: 'outside', url: `${OTHER}/token`, status: 0 });
});

test("leaves out a browser's own requests, and keeps an app's call to a wrong issuer", async () => {
  const mock = testMock();
  await mock.fetch(`${HUB}/favicon.ico`);
  await mock.fetch(`${ORIGIN}/.well-known/appspecific/com.chrome.devtools.json`);
  await mock.fetch(`${ORIGIN}/oidc/2/.well-known/openid-configuration`);
  expect(await mock.control.trace()).toMatchObject([{ from: 'app', channel: 'back', status: 404 }]);
});

test('the index lists the steps, and changes its epoch at a reset', async () => {
  const mock = testMock();
  const index = async () => (await mock.fetch('/_mock/trace/index')).json();
  await mock.fetch(`${HUB}/logout`);
  const before = await index();
  expect(before.ids).toEqual([(await mock.control.trace())[0].id]);
  await mock.control.reset();
  expect(await index()).toEqual({ ids: [], epoch: expect.not.stringContaining(before.epoch) });
});
