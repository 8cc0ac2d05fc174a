import { describe, expect, test } from 'vitest';
import { API_SCOPES } from '../config/api-credential-schema.ts';
import { SPOKE, testMock } from '../testing/test-mock.ts';
import { apiCaller, apiClient, v1Error } from './testing/api-client.ts';

const TOKEN = '/auth/oauth2/v2/token';
const REVOKE = '/auth/oauth2/revoke';
const GRANT = { grant_type: 'client_credentials' };
const CLIENT = { authorization: 'client_id:api-client, client_secret:api-secret' };
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const SUCCESS = { error: false, code: 200, type: 'success', message: 'Success' };
const FAILURE = v1Error(401, 'Unauthorized', 'Authentication Failure');
const badRequest = (message) => v1Error(400, 'bad request', message);

function setUp() {
  const mock = testMock(({ tenants }) =>
    tenants.hub.api_credentials.push(
      ...API_SCOPES.map((scope) => ({ client_id: scope, client_secret: 'a+b:%c', scope })),
      { client_id: 'limited', client_secret: 'a+b:%c', scope: 'Read All', rate_limit: 2 },
    ),
  );
  const client = apiCaller(mock, CLIENT);
  return {
    mock,
    client,
    anyone: apiCaller(mock),
    as: (id) => apiClient(mock, { id, secret: 'a+b:%c' }),
    grant: async () => (await client.post(TOKEN, GRANT)).body,
    use: async (token) => (await client.get('/api/1/users', { authorization: `bearer:${token}` })).status,
  };
}

describe('the token call', () => {
  test('gives the same pair by every version and every way to authenticate', async () => {
    const { mock, client, anyone, grant } = setUp();
    const pair = await grant();
    expect(pair).toEqual({
      access_token: expect.stringMatching(/^\S{64,}$/),
      created_at: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/),
      expires_in: 36000,
      refresh_token: expect.stringMatching(/^\S{64,}$/),
      token_type: 'bearer',
      account_id: expect.any(Number),
    });
    expect((await client.post('/auth/oauth2/token', GRANT)).body).toEqual({ status: SUCCESS, data: [pair] });
    const form = 'grant_type=client_credentials&client_id=api-client&client_secret=api-secret';
    expect((await anyone.post(TOKEN, form, FORM)).body).toEqual(pair);
    expect((await apiClient(mock)).token).toBe(pair.access_token);
  });

  test.each([
    ['no credentials', GRANT, { authorization: '' }, badRequest('The authorization information is missing')],
    ['a wrong secret', GRANT, { authorization: `Basic ${btoa('api-client:no')}` }, FAILURE],
    ['an unknown client', GRANT, { authorization: 'client_id:no,client_secret:api-secret' }, FAILURE],
    ['Basic that is not base64', GRANT, { authorization: 'Basic !' }, FAILURE],
    ['another grant type', { grant_type: 'password' }, {}, badRequest('grant_type is incorrect/absent')],
    ['no grant type', {}, {}, badRequest('grant_type is incorrect/absent')],
    ['malformed JSON', '{"grant', {}, badRequest('Input JSON is not valid')],
    ['JSON that is no object', 'null', {}, badRequest('bad request')],
    ['a field of the wrong type', { ...GRANT, client_id: [] }, {}, badRequest('bad request')],
    ['a refresh without tokens', { grant_type: 'refresh_token' }, {}, badRequest('Access Token Missing')],
    [
      'another content type',
      GRANT,
      { 'content-type': 'text/plain' },
      badRequest(
        'Content Type is not specified or specified incorrectly. Content-Type header must be set to application/json',
      ),
    ],
  ])('refuses %s', async (_, body, headers, error) => {
    const answer = await setUp().client.post(TOKEN, body, headers);
    expect([answer.status, answer.body]).toEqual([error.status.code, error]);
  });

  test('gives a new token once the old one has had its ten hours', async () => {
    const { mock, grant, use } = setUp();
    const old = await grant();
    mock.advanceClock(35_900);
    expect(await use(old.access_token)).toBe(200);
    mock.advanceClock(100);
    expect(await use(old.access_token)).toBe(401);
    expect(await use((await grant()).access_token)).toBe(200);
  });

  test('refreshes a pair once, within 45 days', async () => {
    const { mock, anyone, grant, use } = setUp();
    const refresh = (pair) => anyone.post(TOKEN, { ...pair, grant_type: 'refresh_token' });
    const first = await grant();
    expect((await refresh({ ...first, refresh_token: 'wrong' })).body).toEqual(FAILURE);
    const second = (await refresh(first)).body;
    expect([await use(first.access_token), await use(second.access_token)]).toEqual([401, 200]);
    expect((await refresh(first)).body).toEqual(FAILURE);
    mock.advanceClock(44 * 86_400);
    const third = (await refresh(second)).body;
    expect(await grant()).toEqual(third);
    mock.advanceClock(45 * 86_400);
    expect((await refresh(third)).body).toEqual(FAILURE);
  });

  test('refreshing an expired pair leaves the one that has replaced it alone', async () => {
    const { mock, anyone, grant, use } = setUp();
    const old = await grant();
    mock.advanceClock(36_000);
    const current = await grant();
    expect((await anyone.post(TOKEN, { ...old, grant_type: 'refresh_token' })).status).toBe(200);
    expect(await use(current.access_token)).toBe(200);
  });
});

test('only the credential that holds a token can revoke it', async () => {
  const { client, anyone, grant, use } = setUp();
  const { access_token } = await grant();
  const other = { authorization: 'client_id:limited, client_secret:a+b:%c' };
  expect((await client.post(REVOKE, { access_token }, other)).body).toEqual(FAILURE);
  expect((await anyone.post(REVOKE, { access_token })).body).toEqual(
    badRequest('The authorization information is missing'),
  );
  expect((await client.post(REVOKE, {})).body).toEqual(badRequest('Access Token Missing'));
  expect(await use(access_token)).toBe(200);
  expect((await client.post(REVOKE, { access_token })).body).toEqual({ status: SUCCESS });
  expect(await use(access_token)).toBe(401);
  expect(await use((await grant()).access_token)).toBe(200);
});

describe('an access token', () => {
  test.each(['bearer:', 'bearer: ', 'bearer ', 'Bearer '])('is read after "%s"', async (scheme) => {
    const api = await apiClient(testMock());
    for (const path of ['/api/1/users', '/api/2/users'])
      expect((await api.get(path, { authorization: scheme + api.token })).status).toBe(200);
  });

  test("is refused in each version's words", async () => {
    const { anyone } = setUp();
    const wrong = { authorization: 'bearer wrong' };
    const v2 = { message: 'Unauthorized', statusCode: 401, name: 'UnauthorizedError' };
    expect((await anyone.get('/api/1/users')).body).toEqual(
      badRequest('Authorization Information is incorrect'),
    );
    expect((await anyone.get('/auth/rate_limit', wrong)).body).toEqual(FAILURE);
    expect(await anyone.get('/api/2/users')).toMatchObject({ status: 401, body: v2 });
    expect(await anyone.get('/api/2/users', wrong)).toMatchObject({ status: 401, body: v2 });
  });

  test('does not work at another tenant', async () => {
    const mock = testMock(({ tenants }) => (tenants.spoke.api_credentials = tenants.hub.api_credentials));
    const { token } = await apiClient(mock);
    expect(
      (await apiCaller(mock, { authorization: `bearer ${token}` }, SPOKE).get('/api/1/users')).body,
    ).toEqual(FAILURE);
  });

  const READ_ALL = ['Read All', 'Manage All'];
  test.each([
    [
      ['1/users', '2/users', '1/users/101/apps', '2/users/101/apps', '1/roles', '1/roles/1'],
      ['Read Users', 'Manage Users', ...READ_ALL],
    ],
    [
      ['2/roles', '2/roles/1', '2/roles/1/apps', '2/roles/1/users'],
      ['Read Users', ...READ_ALL],
    ],
    [['1/apps', '2/apps', '2/apps/1008/users', '1/users/101/roles'], READ_ALL],
  ])('reads %j only with the scopes %j', async (paths, allowed) => {
    const { as } = setUp();
    for (const scope of API_SCOPES) {
      const api = await as(scope);
      for (const path of paths) {
        const { status, body } = await api.get(`/api/${path}`);
        expect(status, `${scope} at ${path}`).toBe(allowed.includes(scope) ? 200 : 401);
        if (status === 401) expect((body.status ?? body).message).toBe('Insufficient Permission');
      }
    }
  });
});

describe('the rate limit', () => {
  test("counts the account's version 1 calls", async () => {
    const { mock, as } = setUp();
    const api = await apiClient(mock);
    expect((await api.get('/api/1/apps')).headers.get('x-ratelimit-remaining')).toBe('4999');
    expect((await api.get('/api/2/apps')).headers.has('x-ratelimit-remaining')).toBe(false);
    await (await as('Read All')).get('/api/1/apps');
    mock.advanceClock(600);
    expect((await api.get('/auth/rate_limit')).body).toEqual({
      status: SUCCESS,
      data: {
        'X-RateLimit-Limit': 5000,
        'X-RateLimit-Remaining': 4998,
        'X-RateLimit-Reset': expect.closeTo(3000, -2),
      },
    });
  });

  test('refuses calls over it until the hour ends', async () => {
    const { mock, as } = setUp();
    const api = await as('limited');
    const call = () => api.get('/api/1/apps');
    expect([(await call()).status, (await call()).status]).toEqual([200, 200]);
    const refused = await call();
    expect(refused).toMatchObject({
      status: 429,
      body: v1Error(429, 'Too Many Requests', 'Rate limit exceeded'),
    });
    mock.advanceClock(Number(refused.headers.get('retry-after')));
    expect((await call()).headers.get('x-ratelimit-remaining')).toBe('1');
  });
});

test.each([
  ['GET', '/api/1/nothing'],
  ['GET', '/api/3/users'],
  ['GET', '/auth/nothing'],
  ['GET', TOKEN],
  ['POST', '/auth/rate_limit'],
  ['DELETE', '/api/1/roles/1'],
])('%s %s is no route, in the envelope', async (method, path) => {
  const { status, body } = await setUp().anyone.call(method, path);
  expect([status, body]).toEqual([404, v1Error(404, 'not found', 'No Route Exists')]);
});

test.each([
  ['GET', '/api/2/nothing'],
  ['POST', '/api/2/apps'],
  ['PATCH', '/api/2/users/101'],
  ['OPTIONS', '/api/2/users/101'],
])('%s %s is no route, in the bare form', async (method, path) => {
  const { status, body } = await setUp().anyone.call(method, path);
  expect([status, body]).toEqual([
    404,
    { message: 'No Route Exists', statusCode: 404, name: 'NotFoundError' },
  ]);
});
