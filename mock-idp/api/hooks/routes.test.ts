import { expect, test } from 'vitest';
import { viewOf } from '../../core/directory/tenant-view.ts';
import { addLog, logsOf } from '../../sign-in/hooks/store.ts';
import { testMock } from '../../testing/test-mock.ts';
import { apiCaller, apiClient } from '../testing/api-client.ts';

const HOOKS = '/api/2/hooks';
const BODY = {
  type: 'pre-authentication',
  function: btoa('exports.handler = async ({ user }) => ({ user })'),
};
const NOT_FOUND = { name: 'NotFoundError', message: 'The resource with the given id could not be found' };

test('a hook is created, listed, read, updated and deleted', async () => {
  const api = await apiClient(testMock());
  const { status, body: hook } = await api.post(HOOKS, BODY);
  expect([status, hook]).toMatchObject([
    201,
    { status: 'ready', disabled: true, context_version: '1.1.0', timeout: 1, retries: 0 },
  ]);
  expect(hook.id).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  expect((await api.get(HOOKS)).body).toEqual([{ ...hook, function: undefined }]);
  expect((await api.get(`${HOOKS}/${hook.id}`)).body).toEqual(hook);
  expect(await api.call('PUT', `${HOOKS}/${hook.id}`, { ...hook, timeout: 3 })).toMatchObject({
    status: 200,
    body: { id: hook.id, timeout: 3 },
  });
  expect((await api.call('DELETE', `${HOOKS}/${hook.id}`)).status).toBe(202);
  expect((await api.get(`${HOOKS}/${hook.id}`)).body).toEqual(NOT_FOUND);
});

test('a second hook is a conflict', async () => {
  const api = await apiClient(testMock());
  await api.post(HOOKS, BODY);
  expect(await api.post(HOOKS, BODY)).toMatchObject({
    status: 409,
    body: { message: "The 'pre-authentication' hook is synchronous and can only have one defined function" },
  });
});

test.each([
  ['{', 400],
  [[], 422],
  [{ type: 'pre-authentication' }, 422],
  [{ ...BODY, function: 'exports.handler = () => {}' }, 422],
  [{ ...BODY, type: 'other' }, 422],
  [{ ...BODY, retries: 5 }, 422],
  [{ ...BODY, timeout: 11 }, 422],
  [{ ...BODY, timeout: '1' }, 422],
  [{ ...BODY, disabled: 'no' }, 422],
  [{ ...BODY, context_version: '2.0.0' }, 422],
  [{ ...BODY, context_version: '> 1.1.0' }, 422],
  [{ ...BODY, function: null }, 422],
  [{ ...BODY, env_vars: ['MISSING'] }, 422],
  [{ ...BODY, conditions: [{ source: 'roles', operator: '=', value: '1' }] }, 422],
  [{ type: 'pre-authentication', file: 'package.json' }, 422],
])('the body %j is a %i, and changes nothing', async (body, status) => {
  const api = await apiClient(testMock());
  expect((await api.post(HOOKS, body)).status).toBe(status);
  const { body: hook } = await api.post(HOOKS, BODY);
  expect((await api.call('PUT', `${HOOKS}/${hook.id}`, body)).status).toBe(status);
  expect((await api.get(`${HOOKS}/${hook.id}`)).body).toEqual(hook);
});

test('it needs a token with the scope Manage All', async () => {
  const mock = testMock(({ tenants }) => (tenants.hub.api_credentials[0].scope = 'Read All'));
  expect((await (await apiClient(mock)).get(HOOKS)).status).toBe(401);
  expect((await apiCaller(mock, { authorization: 'bearer nonsense' }).get(HOOKS)).body).toEqual({
    name: 'UnauthorizedError',
    message: 'The request requires user authentication.',
  });
});

test("a variable's value is written, and never read back", async () => {
  const api = await apiClient(testMock());
  const { status, body } = await api.post(`${HOOKS}/envs`, { name: 'KEY', value: 'one' });
  expect([status, Object.keys(body)]).toEqual([201, ['id', 'name', 'created_at', 'updated_at']]);
  expect((await api.post(`${HOOKS}/envs`, { name: 'KEY', value: 'two' })).status).toBe(409);
  expect((await api.get(`${HOOKS}/envs`)).body).toEqual([body]);
  const url = `${HOOKS}/envs/${body.id}`;
  expect((await api.call('PUT', url, { value: 2 })).status).toBe(422);
  expect((await api.call('PUT', url, { value: 'two' })).status).toBe(200);
  expect((await api.call('DELETE', url)).status).toBe(204);
  expect((await api.get(url)).body).toEqual(NOT_FOUND);
});

test.each([{ id: 'x' }, { name: 'KEY' }, { id: 'x', name: 'KEY' }])(
  'an update of a variable with %j is a 422',
  async (extra) => {
    const api = await apiClient(testMock());
    const { body } = await api.post(`${HOOKS}/envs`, { name: 'KEY', value: 'one' });
    expect(await api.call('PUT', `${HOOKS}/envs/${body.id}`, { value: 'two', ...extra })).toMatchObject({
      status: 422,
      body: { message: expect.stringContaining('send only "value"') },
    });
  },
);

test.each([
  [{ context_version: '>= 1.0.0' }, { context_version: '1.1.0' }],
  [{ context_version: '~1.0' }, { context_version: '1.0.0' }],
  [
    { env_vars: null, packages: null, conditions: null, options: null },
    { env_vars: [], packages: {}, conditions: [], options: { risk_enabled: false } },
  ],
])('a hook with %j is saved with %j', async (sent, saved) => {
  const api = await apiClient(testMock());
  expect(await api.post(HOOKS, { ...BODY, ...sent })).toMatchObject({ status: 201, body: saved });
});

test('the logs keep their filter in a cursor, and the oldest make room for a noisy hook', async () => {
  const mock = testMock();
  const api = await apiClient(mock);
  const { body: hook } = await api.post(HOOKS, BODY);
  const { runtime } = mock;
  const view = viewOf(
    { sandbox: runtime.sandboxes.get('default'), now: 0 },
    runtime.world.tenants.get('hub'),
  );
  const log = (request_id, correlation_id, events = []) =>
    addLog(view, { request_id, correlation_id, events });
  for (const [index, correlation] of ['a', 'b', 'a'].entries()) log(`r${index}`, correlation);
  const cursor = btoa('correlation_id=a&limit=1&page=2');
  expect((await api.get(`${HOOKS}/${hook.id}/logs?cursor=${cursor}`)).body).toMatchObject([
    { request_id: 'r0' },
  ]);

  for (let run = 0; run < 50; run++) log(`noisy${run}`, 'c', ['x'.repeat(100_000)]);
  expect(logsOf(view)).toHaveLength(10);
  expect(logsOf(view)[0].request_id).toBe('noisy49');
});
