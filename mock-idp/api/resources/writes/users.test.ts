import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { relyingParty } from '../../../app-types/oidc/testing/relying-party.ts';
import { HUB, testMock } from '../../../testing/test-mock.ts';
import { credentials } from '../../login/testing/login-api.ts';
import { apiClient, v1Error } from '../../testing/api-client.ts';
import { writesApi } from '../../testing/writes.ts';
import { writeRoutes } from './routes.ts';

const PASSWORD = { password: 'launch-path-demo', password_confirmation: 'launch-path-demo' };
const JOINER = { username: 'joiner', email: 'joiner@acme.example', firstname: 'New', lastname: 'Joiner' };
const SUCCESS = { status: { error: false, code: 200, type: 'success', message: 'Success' } };

const logIn = async (api, user, more?) =>
  (await api.post('/api/1/login/auth', credentials(user, more))).body.status.message;

async function signedIn(edit?) {
  const api = await writesApi(edit);
  const rp = await relyingParty(api.mock);
  const tokens = await rp.signIn();
  const holds = async () => ({
    session: (await rp.browser.open(`${HUB}/portal`)).url.pathname.endsWith('/portal'),
    token: (await client.tokenIntrospection(rp.config, tokens.refresh_token)).active,
  });
  return { api, holds };
}
const ALL = { session: true, token: true };
const NOTHING = { session: false, token: false };

describe('a new user', () => {
  test('signs in by the pages and by the login API, and the event names the credential', async () => {
    const api = await writesApi();
    const { status, body } = await api.post('/api/2/users?mappings=sync', {
      ...JOINER,
      ...PASSWORD,
      role_ids: [1],
    });
    expect([status, body]).toMatchObject([201, { ...JOINER, status: 1, state: 1, role_ids: [1] }]);
    expect(body).toEqual(await api.read(`/api/2/users/${body.id}`));
    expect(JSON.stringify(body)).not.toContain(PASSWORD.password);
    expect(api.events()).toMatchObject([{ type: 'userCreated', actor: { clientId: 'api-client' } }]);
    expect((await (await relyingParty(api.mock)).signIn({}, 'joiner')).claims().sub).toBe(String(body.id));
    expect(await logIn(api, JOINER.email)).toBe('Success');
  });

  test('without a password has status 7, and cannot sign in until one is set', async () => {
    const api = await writesApi();
    const { status, body } = await api.post('/api/1/users', JOINER);
    expect([status, body]).toMatchObject([
      200,
      { ...SUCCESS, data: [{ ...JOINER, status: 7, activated_at: null }] },
    ]);
    expect(await logIn(api, 'joiner')).toMatch('Invalid user credentials');
    await expect(api.mock.control.createSession('joiner')).rejects.toMatchObject({ reason: 'not-active' });
    expect((await api.put(`/api/1/users/set_password_clear_text/${body.data[0].id}`, PASSWORD)).body).toEqual(
      SUCCESS,
    );
    expect(await logIn(api, 'joiner')).toBe('Success');
  });
});

describe('an update', () => {
  test("keeps OneLogin's other fields, in the API and in the exported config", async () => {
    const api = await writesApi(({ tenants }) => (tenants.hub.groups = [{ id: 7, name: 'Remote' }]));
    const fields = {
      external_id: 'e-1',
      comment: 'c',
      member_of: 'm',
      group_id: 7,
      manager_user_id: 102,
      trusted_idp_id: 1,
      invalid_login_attempts: 2,
    };
    expect((await api.put('/api/2/users/101', fields)).body).toMatchObject({ ...fields, title: 'Developer' });
    const v1 = { notes: 'n', openid_name: 'o', locale_code: 'es', directory_id: '5' };
    expect((await api.put('/api/1/users/101', v1)).body.data).toMatchObject([
      { ...fields, ...v1, directory_id: 5 },
    ]);
    expect((await api.exported()).tenants.hub.users[0]).toMatchObject({
      external_id: 'e-1',
      group_id: 7,
      trusted_idp: 'globex',
    });
  });

  test('clears a field with null or an empty text, and merges custom attributes', async () => {
    const api = await writesApi();
    const { body } = await api.put('/api/2/users/101', {
      title: null,
      company: '',
      custom_attributes: { floor: 3 },
    });
    expect(body).toMatchObject({ title: null, company: null, department: 'Engineering' });
    expect(Object.keys(body.custom_attributes)).toEqual(['sso_start_page', 'floor']);
    await api.put('/api/1/users/101/set_custom_attributes', { custom_attributes: { sso_start_page: '' } });
    expect((await api.read('/api/2/users/101')).custom_attributes).toEqual({ floor: '3' });
  });

  test.each([1, 2])(
    'that sends back what version %i gave changes nothing, even during a lock',
    async (version) => {
      const api = await writesApi();
      await api.put('/api/1/users/102/lock_user', { locked_until: 5 });
      for (const id of [102, 103, 104]) {
        const read = await api.read(`/api/${version}/users/${id}`);
        const { status } = await api.unchangedBy(
          'PUT',
          `/api/${version}/users/${id}`,
          read.data?.[0] ?? read,
        );
        expect(status).toBe(200);
      }
    },
  );

  test('moves the names and the password with which the user signs in', async () => {
    const api = await writesApi();
    await api.put('/api/2/users/101', { username: 'mover', password: 'new', password_confirmation: 'new' });
    expect(await logIn(api, 'mover')).toMatch('Invalid user credentials');
    expect(await logIn(api, 'local.user', { password: 'new' })).not.toBe('Success');
    expect(await logIn(api, 'mover', { password: 'new' })).toBe('Success');
  });

  test('adds and removes roles', async () => {
    const { api, holds } = await signedIn();
    expect((await api.put('/api/1/users/101/add_roles', { role_id_array: [1, 2] })).body).toEqual(SUCCESS);
    expect(await api.read('/api/2/users/101/roles')).toEqual([1, 2]);
    await api.put('/api/1/users/101/remove_roles', { role_id_array: [1] });
    expect(await api.read('/api/2/users/101/roles')).toEqual([2]);
    expect(await holds()).toEqual({ session: true, token: false });
  });
});

describe('sessions and tokens', () => {
  test.each([
    ['DELETE', '/api/1/users/101', undefined, 200],
    ['DELETE', '/api/2/users/101', undefined, 204],
    ['PUT', '/api/2/users/101', { status: 2 }, 200],
    ['PUT', '/api/1/users/101/logout', undefined, 200],
  ])('end for good at %s %s', async (method, path, body, status) => {
    const { api, holds } = await signedIn();
    await api.put('/api/1/users/102/logout');
    expect(await holds()).toEqual(ALL);
    expect((await api.call(method, path, body)).status).toBe(status);
    await api.put('/api/2/users/101', { status: 1 });
    expect(await holds()).toEqual(NOTHING);
  });

  test('a sign-out is recorded, with the credential', async () => {
    const { api } = await signedIn();
    await api.put('/api/1/users/101/logout');
    expect(api.events().at(-1)).toMatchObject({
      type: 'signedOut',
      user: { id: 101 },
      actor: { clientId: 'api-client' },
    });
  });

  test('stop while the state is not approved', async () => {
    const { api, holds } = await signedIn();
    await api.put('/api/1/users/101/set_state', { state: 3 });
    expect((await api.read('/api/2/users/101')).state).toBe(3);
    expect([await holds(), await logIn(api, 'local.user')]).toEqual([NOTHING, 'Access is unauthorized']);
    await api.put('/api/1/users/101/set_state', { state: 1 });
    expect(await holds()).toEqual(ALL);
  });
});

describe('a lock', () => {
  test.each([
    [30, 1800],
    [0, 900],
  ])("of %i minutes ends after %i seconds of the sandbox's clock", async (minutes, seconds) => {
    const { api, holds } = await signedIn();
    await api.put('/api/1/users/101/lock_user', { locked_until: minutes });
    api.mock.advanceClock(seconds - 60);
    expect(await api.read('/api/2/users/101')).toMatchObject({ status: 3, locked_until: expect.any(String) });
    expect([await holds(), await logIn(api, 'local.user')]).toEqual([
      NOTHING,
      'User is locked. Access is unauthorized',
    ]);
    api.mock.advanceClock(60);
    expect(await api.read('/api/2/users/101')).toMatchObject({ status: 1, locked_until: null });
    expect([await holds(), await logIn(api, 'local.user')]).toEqual([ALL, 'Success']);
  });

  test.each([0, 600])('of %i minutes, with no policy, ends when the status is set to 1', async (minutes) => {
    const api = await writesApi(({ tenants }) => (tenants.hub.policies[0].default = false));
    await api.put('/api/1/users/101/lock_user', { locked_until: minutes });
    api.mock.advanceClock(3600);
    expect((await api.read('/api/2/users/101')).status).toBe(3);
    await api.put('/api/2/users/101', { status: 1 });
    expect(api.events().map(({ type }) => type)).toEqual(['userLocked', 'userUnlocked']);
    expect(await logIn(api, 'local.user')).toBe('Success');
  });

  test.each([0, 5])('of %i minutes does not end a suspension', async (minutes) => {
    const api = await writesApi(({ tenants }) => (tenants.hub.policies[0].default = false));
    await api.put('/api/2/users/101', { status: 2 });
    await api.put('/api/1/users/101/lock_user', { locked_until: minutes });
    api.mock.advanceClock(3600);
    expect((await api.read('/api/2/users/101')).status).toBe(2);
  });
});

describe('a bad body changes nothing', () => {
  test.each([
    [{ titel: 'x' }, 400, 'unknown attribute: titel'],
    [{ role_id: [2] }, 400, 'unknown attribute: role_id'],
    [{ username: 'MFA.user' }, 422, 'Validation failed: Username has already been taken'],
    [{ email: 'mfa.user@acme.example' }, 422, 'Email has already been taken'],
    [{ samaccountname: 'suser' }, 422, 'Samaccountname has already been taken'],
    [{ email: 'nope' }, 422, 'Email is invalid'],
    [{ username: null, email: '' }, 422, 'Username or email is required'],
    [{ password: 'a' }, 422, "Password doesn't match confirmation"],
    [{ ...PASSWORD, password_algorithm: 'bcrypt' }, 422, 'password_algorithm cannot be used'],
    [{ status: 6 }, 422, 'status is invalid'],
    [{ firstname: 1 }, 422, 'firstname has incorrect data type'],
    [{ custom_attributes: { a: {} } }, 422, 'custom_attributes must hold texts'],
    [{ role_ids: [2, 9] }, 422, 'The associated Role with ID 9 could not be found'],
    [{ group_id: 9 }, 422, 'Group with ID 9'],
    [{ manager_user_id: 9 }, 422, 'User with ID 9'],
    [{ trusted_idp_id: 99 }, 422, 'Trusted IdP with ID 99'],
    [{ id: 102 }, 422, 'id cannot be set'],
  ])('in version 2: %j', async (fields, statusCode, message) => {
    const api = await writesApi();
    for (const [method, path] of [
      ['POST', '/api/2/users'],
      ['PUT', '/api/2/users/101'],
    ]) {
      const { status, body } = await api.unchangedBy(method, path, { ...JOINER, ...fields });
      expect([status, body]).toMatchObject([
        statusCode,
        { statusCode, message: expect.stringContaining(message) },
      ]);
    }
  });

  test.each([
    ['POST', '', { username: 'a', firstname: 'A' }, 'lastname is required'],
    ['POST', '', [], 'Expected object in request'],
    ['PUT', '/101', '{', 'Input JSON is not valid'],
    ['PUT', '/101', { username: 'mfa.user' }, 'Username has already been taken'],
    ['PUT', '/101/add_roles', { role_id_array: [2, 9] }, 'role_id_array should be a subset of -> [1, 2, 3]'],
    ['PUT', '/101/add_roles', { role_id_array: [] }, 'role_id_array is empty'],
    ['PUT', '/101/add_roles', {}, 'role_id_array is required'],
    [
      'PUT',
      '/101/add_roles',
      { role_id_array: [1] },
      'input role_id_array is already included as user roles',
    ],
    ['PUT', '/101/remove_roles', { role_id_array: [2] }, 'input role_id_array is not included as user roles'],
    [
      'PUT',
      '/101/add_roles',
      { role_id_array: 2 },
      {
        attribute: 'role_id_array',
        description: 'role_id_array has incorrect data type. It should be -> array',
      },
    ],
    ['PUT', '/101/lock_user', { locked_until: '5' }, 'locked_until should be -> integer'],
    ['PUT', '/101/lock_user', { locked_until: -1 }, 'locked_until is negative'],
    ['PUT', '/101/lock_user', { locked_until: 1e15 }, 'locked_until is more than 100 years in minutes'],
    ['PUT', '/101/set_state', { state: 1 }, 'user is already in this state'],
    ['PUT', '/101/set_state', { state: 4 }, 'state is invalid'],
    ['PUT', '/101/set_custom_attributes', { custom_attributes: {} }, 'custom_attributes is empty'],
    [
      'PUT',
      '/set_password_clear_text/101',
      { ...PASSWORD, password: 'a' },
      "Password doesn't match confirmation",
    ],
    ['PUT', '/set_password_clear_text/101', { password: '', password_confirmation: '' }, 'password is empty'],
  ])('in version 1: %s %s %j', async (method, path, sent, message) => {
    const { body } = await (await writesApi()).unchangedBy(method, `/api/1/users${path}`, sent);
    expect(body).toEqual(v1Error(400, 'bad request', message));
  });
});

test('each write needs its scope, and then an id that exists', async () => {
  const scopes = ['Authentication Only', 'Read Users', 'Read All', 'Manage Users', 'Manage All'];
  const mock = testMock(({ tenants }) => {
    tenants.hub.api_credentials = scopes.map((scope, id) => ({
      client_id: `c${id}`,
      client_secret: 's',
      scope,
    }));
  });
  for (const [id, scope] of scopes.entries()) {
    const api = await apiClient(mock, { id: `c${id}`, secret: 's' });
    for (const { methods, path } of writeRoutes) {
      const { status } = await api.call(methods[0], path.replace(':id', '999'));
      const forUsers = !/2\/roles|lock_user|set_state|set_password/.test(path);
      const allowed = scope === 'Manage All' || (scope === 'Manage Users' && forUsers);
      expect([scope, path, status]).toEqual([
        scope,
        path,
        allowed ? (path.includes(':id') ? 404 : 400) : 401,
      ]);
    }
  }
});
