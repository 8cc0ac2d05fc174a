import { expect, test } from 'vitest';
import { at, domainMock } from '../testing/domain-mock.ts';

const mock = domainMock(({ tenants: { hub, spoke, partner } }) => {
  const credential = (client_id, client_secret) => ({ ...hub.api_credentials[0], client_id, client_secret });
  spoke.api_credentials = [credential('api-client', 'spoke-secret'), credential('twin', 'same')];
  partner.api_credentials = [credential('twin', 'same')];
});
const US = at('api.us');

const post = (url, body, authorization?) =>
  mock.fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(authorization && { authorization }) },
    body: JSON.stringify(body),
  });
const askToken = (pair, host = US) =>
  post(`${host}/auth/oauth2/v2/token`, { grant_type: 'client_credentials' }, `Basic ${btoa(pair)}`);
const tokensOf = async (pair, host?) => (await askToken(pair, host)).json();
const get = (url, token) => mock.fetch(url, { headers: { authorization: `bearer ${token}` } });

test.each(['api.us', 'api.eu'])(
  'at %s the credential, and then the token, picks the tenant',
  async (name) => {
    for (const [pair, id] of [
      ['api-client:api-secret', 101],
      ['api-client:spoke-secret', 201],
    ]) {
      const { access_token } = await tokensOf(pair, at(name));
      expect((await (await get(`${at(name)}/api/2/users`, access_token)).json())[0].id).toBe(id);
    }
    expect((await mock.control.trace()).at(-1)).toMatchObject({
      to: 'idp/spoke',
      parties: { from: { name: 'api-client' }, to: { name: 'Globex' } },
    });
  },
);

test('a credential in the body works, and its tokens are refreshed and revoked', async () => {
  const client = { client_id: 'api-client', client_secret: 'spoke-secret' };
  const url = `${US}/auth/oauth2/v2/token`;
  const first = await (await post(url, { grant_type: 'client_credentials', ...client })).json();
  const { access_token } = await (await post(url, { ...first, grant_type: 'refresh_token' })).json();
  expect((await get(`${at('spoke')}/api/2/users/201`, access_token)).status).toBe(200);
  expect((await post(`${US}/auth/oauth2/revoke`, { access_token, ...client })).status).toBe(200);
  expect((await get(`${US}/api/2/users/201`, access_token)).status).toBe(401);
});

test('links and callback URLs stay on the host that was called', async () => {
  const { access_token } = await tokensOf('api-client:api-secret');
  const login = { username_or_email: 'mfa.user', password: 'launch-path-demo', subdomain: 'hub' };
  for (const host of [at('api.eu'), at('hub')]) {
    const { pagination } = await (await get(`${host}/api/1/users?limit=1`, access_token)).json();
    expect(new URL(pagination.next_link).origin).toBe(host);
    const { data } = await (await post(`${host}/api/1/login/auth`, login, `bearer ${access_token}`)).json();
    expect(data[0].callback_url).toBe(`${host}/api/1/verify_factor`);
  }
});

test("a credential that two tenants share is refused, and works at each tenant's own host", async () => {
  expect((await tokensOf('twin:same')).status).toMatchObject({
    code: 400,
    message: 'The API credential "twin" fits several tenants: "spoke", "partner"',
  });
  expect(mock.logged.at(-1)).toContain(at('partner'));
  expect((await askToken('twin:same', at('partner'))).status).toBe(200);
});

test("what no tenant owns is refused in OneLogin's words", async () => {
  for (const pair of ['api-client:wrong', 'twin:wrong', 'nobody:api-secret'])
    expect((await tokensOf(pair)).status).toMatchObject({ code: 401, message: 'Authentication Failure' });
  expect(mock.logged.join()).toContain('The API credential "nobody" belongs to no tenant');
  expect(await (await get(`${US}/api/2/users`, 'made-up')).json()).toMatchObject({ statusCode: 401 });
  expect((await mock.fetch(`${US}/api/1/users`)).status).toBe(400);
  expect(
    (await post(`${US}/auth/oauth2/v2/token`, { grant_type: 'client_credentials' }, 'Basic !')).status,
  ).toBe(401);
});

test.each(['/login', '/oidc/2/certs', '/_mock/tenants', '/idp/hub/login'])(
  'the host has no %s',
  async (path) => {
    const response = await mock.fetch(US + path);
    expect([response.status, (await response.json()).reason]).toEqual([404, 'not-found']);
  },
);

test("a sandbox's token finds its sandbox and its tenant", async () => {
  const sandbox = await mock.control.createSandbox();
  const { id } = await sandbox.addUser({ username: 'only.here' }, { tenant: 'spoke' });
  const response = await get(`${US}/api/2/users/${id}`, await sandbox.apiToken({ tenant: 'spoke' }));
  expect(await response.json()).toMatchObject({ username: 'only.here' });
});
