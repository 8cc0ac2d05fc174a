import { describe, expect, test } from 'vitest';
import { HUB, testMock } from '../../testing/test-mock.ts';
import { apiClient, v1Error } from '../testing/api-client.ts';

const NOT_FOUND = 'The resource with the given id could not be found';
const ids = (items) => items.map(({ id }) => id);

/** The demo users, and 120 more with no role, from id 500. */
const crowd = () =>
  apiClient(
    testMock(({ tenants: { hub } }) => {
      for (let id = 500; id < 620; id++)
        hub.users.push({
          ...hub.users[3],
          id,
          username: `crowd${id}`,
          email: `${id}@crowd.example`,
          roles: [],
        });
    }),
  );

describe('users', () => {
  test("have each version's fields, and no secret", async () => {
    const api = await apiClient(testMock());
    const [v1] = (await api.get('/api/1/users/102')).body.data;
    const v2 = (await api.get('/api/2/users/102')).body;
    expect(v2).toMatchObject({
      email: 'mfa.user@acme.example',
      status: 1,
      state: 1,
      role_ids: [1, 2],
      last_login: null,
      created_at: '2025-01-01T00:00:00.000Z',
    });
    const { role_ids, ...shared } = v2;
    expect(v1).toEqual({
      ...shared,
      role_id: role_ids,
      notes: null,
      openid_name: 'mfa.user',
      locale_code: null,
    });
    expect(JSON.stringify(v1)).not.toMatch(/launch-path-demo|JBSWY3DP/);
    expect((await api.get('/api/2/users/103')).body.trusted_idp_id).toBe(1);
    expect((await api.get('/api/1/users/custom_attributes')).body.data).toEqual([['sso_start_page']]);
  });

  test('show their sign-ins and lockouts', async () => {
    const mock = testMock(({ tenants }) => (tenants.hub.policies[0].max_failed_attempts = 1));
    const api = await apiClient(mock);
    const signIn = async (password) => {
      const browser = mock.browser();
      await browser.open(`${HUB}/login`);
      await browser.submit({ username: 'local.user' });
      await browser.submit({ password });
    };
    await signIn('launch-path-demo');
    expect(ids((await api.get('/api/2/users?last_login_since=2025-01-02')).body)).toEqual([101]);
    await signIn('wrong');
    expect((await api.get('/api/2/users/101')).body).toMatchObject({
      status: 3,
      locked_until: expect.stringMatching(/Z$/),
    });
    mock.advanceClock(900);
    expect((await api.get('/api/2/users/101')).body).toMatchObject({ status: 1, locked_until: null });
  });

  test('have roles and apps, the hidden ones on request', async () => {
    const api = await crowd();
    expect((await api.get('/api/1/users/102/roles')).body.data).toEqual([[1, 2]]);
    expect((await api.get('/api/2/users/102/roles')).body).toEqual([1, 2]);
    const tiles = [1001, 1002, 1004, 1005, 1006, 1007, 1009];
    expect(ids((await api.get('/api/1/users/101/apps')).body.data)).toEqual(tiles);
    expect(ids((await api.get('/api/2/users/101/apps')).body)).toEqual(tiles);
    expect(ids((await api.get('/api/2/users/500/apps?ignore_visibility=true')).body)).toEqual([1010]);
    expect((await api.get('/api/1/users/500/apps')).body.data).toEqual([[]]);
  });
});

test('an app read by id has settings that work', async () => {
  const mock = testMock();
  const api = await apiClient(mock);
  const saml = (await api.get('/api/2/apps/1004')).body;
  expect(saml).toMatchObject({ auth_method: 2, auth_method_description: 'SAML2.0', role_ids: [1] });
  const metadata = await (await mock.fetch(saml.sso.metadata_url)).text();
  expect(metadata).toContain(saml.sso.acs_url);
  expect(metadata).toContain(saml.sso.certificate.value.split('\n')[1]);
  const oidc = (await api.get('/api/2/apps/1003')).body;
  expect(oidc.sso).toEqual({ client_id: 'server-app' });
  expect(oidc.configuration).toMatchObject({
    redirect_uri: 'http://localhost:8080/callback',
    token_endpoint_auth_method: 0,
  });
});

test('a role has apps and users in version 2', async () => {
  const api = await apiClient(testMock());
  expect((await api.get('/api/1/roles/2')).body.data).toEqual([{ id: 2, name: 'Finance' }]);
  expect((await api.get('/api/2/roles/2')).body).toEqual({
    id: 2,
    name: 'Finance',
    apps: [1008],
    users: [102],
    admins: [],
  });
});

test.each([
  ['users?email=LOCAL.user@acme.example', [101]],
  ['users?email=*@globex.example', [103]],
  ['users?username=l*c*.user', [101, 104]],
  ['users?username=local', []],
  ['users?username=local.user*user', []],
  ['users?username=.*', []],
  ['users?company=Acme&department=Fin*', [102]],
  ['users?custom_attributes.sso_start_page=*1010', [101, 102, 103]],
  ['users?user_ids=104,101', [101, 104]],
  ['users?app_id=1008', [102]],
  ['users?status=3', [104]],
  ['users?since=2025-01-02T00:00:00Z', []],
  ['users?until=2025-01-01T00:30:00+01:00', []],
  ['users?created_until=2025-01-02&updated_since=2024-12-31', [101, 102, 103, 104]],
  ['users?sort=-id', [104, 103, 102, 101]],
  ['users?sort=+username', [101, 104, 102, 103]],
  ['users?sort=%2Bcompany,-id', [104, 102, 101, 103]],
  ['users?constructor=1&after_cursor=&limit=1', [101]],
  ['apps?name=Portal*', [1001, 1002]],
  ['apps?connector_id=110016', [1004, 1008, 1010]],
  ['roles?name=staff', [1]],
])('%s finds %j in both versions', async (query, expected) => {
  const api = await apiClient(testMock());
  expect(ids((await api.get(`/api/1/${query}`)).body.data)).toEqual(expected);
  expect(ids((await api.get(`/api/2/${query}`)).body)).toEqual(expected);
});

test.each([
  ['1/users?role_id=2', [102]],
  ['2/apps?auth_method=8', [1001, 1003]],
  ['2/roles?app_id=1008', [2]],
  ['2/roles?app_name=Wiki', [1]],
  ['2/users?role_ids=2,77', [102]],
  ['2/roles?role_name=Finance', [2]],
  ['2/roles/2/apps', [1008]],
  ['2/roles/2/apps?assigned=true', [1008]],
  ['2/roles/1/apps?assigned=False&name=P*', [1008]],
  ['2/roles/1/users?name=mfa', [102]],
  ['2/roles/1/users?name=Local User', [101]],
  ['2/roles/1/users?name=@globex', [103]],
  ['2/roles/2/users?name=local', []],
  ['2/roles/2/users?name=local&include_unassigned=true', [101]],
  ['2/roles/2/users', [102]],
  ['2/apps/1008/users', [102]],
])('/api/%s finds %j', async (path, expected) => {
  const mock = testMock();
  const { body } = await (await apiClient(mock)).get(`/api/${path}`);
  expect(ids(body.data ?? body)).toEqual(expected);
  expect(mock.logged).toEqual([]);
});

test.each([
  [
    'users',
    `id username email firstname lastname phone samaccountname distinguished_name member_of external_id
     directory_id group_id state status invalid_login_attempts locked_until last_login created_at updated_at
     activated_at password_changed_at invitation_sent_at`,
  ],
  ['users?fields=department,role_ids', 'id department role_ids'],
  ['roles/1/users', 'id name username email added_at added_by assigned'],
  ['apps/1008/users', 'id firstname lastname username email'],
])('/api/2/%s lists only the fields that OneLogin lists', async (path, names) => {
  const { body } = await (await apiClient(testMock())).get(`/api/2/${path}`);
  expect(Object.keys(body[0])).toEqual(names.split(/\s+/));
});

test("a role's list of users says who holds the role", async () => {
  const { body } = await (await apiClient(testMock())).get('/api/2/roles/2/users?include_unassigned=true');
  expect(body.map(({ assigned }) => assigned)).toEqual([false, true, false, false]);
});

test.each([
  ['1/users?emial=x', 'emial'],
  ['1/users?cursor=x', 'cursor'],
  ['2/users?after_cursor=x', 'after_cursor'],
  ['1/roles?role_name=Staff', 'role_name'],
  ['2/roles?since=2025-01-01', 'since'],
  ['2/apps?assigned=false', 'assigned'],
  ['2/roles/1/apps?assigned=no', 'assigned'],
  ['1/users/101/apps?limit=1', 'limit'],
  ['2/users/101?include=roles', 'include'],
  ['1/users/101/roles?name=Staff', 'name'],
  ['1/users/custom_attributes?name=x', 'name'],
])('/api/%s warns that it ignored %s', async (path, name) => {
  const mock = testMock();
  const api = await apiClient(mock);
  const plain = await api.get(`/api/${path.split('?')[0]}`);
  expect((await api.get(`/api/${path}`)).body).toEqual(plain.body);
  expect(mock.logged).toEqual([expect.stringContaining(`"${name}"`)]);
  expect(mock.notes()).toContainEqual({ kind: 'warning', text: mock.logged[0] });
});

test('`fields` picks fields, keeps the id, and refuses an unknown one', async () => {
  const api = await apiClient(testMock());
  expect((await api.get('/api/1/users?fields=username, title&id=101')).body.data).toEqual([
    { id: 101, username: 'local.user', title: 'Developer' },
  ]);
  expect((await api.get('/api/2/roles?fields=users&id=2')).body).toEqual([{ id: 2, users: [102] }]);
  expect((await api.get('/api/2/users?fields=password')).body).toEqual({
    message: 'Invalid display field(s) for User: password',
    statusCode: 422,
    name: 'UnprocessableEntityFieldError',
    field: 'password',
  });
});

describe('paging', () => {
  test('version 1 links pages of 50 both ways, and keeps the filter', async () => {
    const api = await crowd();
    const follow = async (link) => (await api.get(link.replace(HUB, ''))).body;
    const first = await follow('/api/1/users?username=crowd*');
    const second = await follow(first.pagination.next_link);
    const third = await follow(second.pagination.next_link);
    expect([first, second, third].map(({ data }) => [data[0].id, data.length])).toEqual([
      [500, 50],
      [550, 50],
      [600, 20],
    ]);
    expect(first.pagination).toMatchObject({ before_cursor: null, previous_link: null });
    expect(third.pagination).toMatchObject({ after_cursor: null, next_link: null });
    expect(await follow(third.pagination.previous_link)).toEqual(second);
  });

  test('version 2 tells its place in headers', async () => {
    const api = await crowd();
    const { headers, body } = await api.get('/api/2/users?limit=1000&page=2');
    expect(Object.fromEntries(headers)).toMatchObject({
      'current-page': '2',
      'page-items': '50',
      'total-count': '124',
      'total-pages': '3',
    });
    expect(headers.get('link')).toContain(`cursor=${headers.get('after-cursor')}>; rel="next"`);
    const last = await api.get(`/api/2/users?cursor=${headers.get('after-cursor')}`);
    expect([last.body.length, last.headers.has('after-cursor')]).toEqual([24, false]);
    expect((await api.get(`/api/2/users?cursor=${last.headers.get('before-cursor')}`)).body).toEqual(body);
    expect((await api.get(`/api/2/users?cursor=${btoa('limit=1000&page=2')}`)).body).toEqual(body);
    expect((await api.get('/api/2/users?page=9')).body).toEqual([]);
  });
});

test.each([
  ['limit=0', 400],
  ['limit=ten', 400],
  ['page=-1', 400],
  ['cursor=%25&after_cursor=%25', 400],
  ['cursor=abcd&after_cursor=abcd', 400],
  ['since=yesterday', 400],
  ['until=2025-02-30', 400],
  ['sort=password', 422],
  ['fields=__proto__', 422],
])('the query %s is refused', async (query, v2Status) => {
  const api = await apiClient(testMock());
  expect(await api.get(`/api/1/users?${query}`)).toMatchObject({
    status: 400,
    body: { status: { type: 'bad request' } },
  });
  expect(await api.get(`/api/2/users?${query}`)).toMatchObject({
    status: v2Status,
    body: { statusCode: v2Status },
  });
});

test.each(['users/999', 'users/x/apps', 'users/999/roles', 'roles/9'])('%s is not found', async (path) => {
  const api = await apiClient(testMock());
  expect((await api.get(`/api/1/${path}`)).body).toEqual(v1Error(404, 'not found', NOT_FOUND));
  expect((await api.get(`/api/2/${path}`)).body).toEqual({
    message: NOT_FOUND,
    statusCode: 404,
    name: 'NotFoundError',
  });
});
