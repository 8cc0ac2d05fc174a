import { expect, test } from 'vitest';
import { apiCaller, apiClient, v1Error } from '../../api/testing/api-client.ts';
import { testMock } from '../../testing/test-mock.ts';
import { faults } from './catalogue.ts';
import { controlOf, spent } from './testing/arming.ts';

async function setUp(name, options = {}) {
  const mock = testMock();
  const control = controlOf(mock);
  await control.armFault(name, options);
  return { mock, control, api: await apiClient(mock) };
}

test.each([
  ['/api/1/users', v1Error(429, 'Too Many Requests', 'Rate limit exceeded')],
  ['/api/2/users', { statusCode: 429, name: 'TooManyRequestsError', message: 'Rate limit exceeded' }],
])('%s is rate limited once, and says when to come back', async (path, body) => {
  const { api } = await setUp('api-rate-limited');
  const answer = await api.get(path);
  expect(answer).toMatchObject({ status: 429, body });
  expect(Object.fromEntries(answer.headers)).toMatchObject({
    'retry-after': '1',
    'x-ratelimit-limit': '5000',
    'x-ratelimit-remaining': '0',
    'x-ratelimit-reset': '1',
  });
  expect((await api.get(path)).status).toBe(200);
});

test.each([
  ['/api/1/users', ({ body }) => `after_cursor=${body.pagination.after_cursor}`],
  ['/api/2/users', ({ headers }) => `cursor=${headers.get('after-cursor')}`],
])('the second page of %s fails once', async (path, next) => {
  const { api, control } = await setUp('api-later-page-error');
  const second = `${path}?${next(await api.get(`${path}?limit=1`))}`;
  expect((await control.armedFaults())[0].unmet_reason).toMatch(/^The app read only the first of \d+ pages/);
  expect((await api.get(second)).status).toBe(500);
  expect((await api.get(second)).status).toBe(200);
});

test('an expired token stays expired, and a new one works', async () => {
  const { mock, api } = await setUp('api-token-expired');
  expect((await api.get('/api/2/users')).status).toBe(401);
  expect((await api.get('/api/1/users')).status).toBe(401);
  expect((await (await apiClient(mock)).get('/api/2/users')).status).toBe(200);
  expect(spent(mock)).toEqual(['api-token-expired']);
});

test('a fault of the REST API takes a tenant, and no app', async () => {
  const { api, control } = await setUp('api-rate-limited', { tenant: 'spoke' });
  expect((await api.get('/api/2/users')).status).toBe(200);
  await expect(control.armFault('api-rate-limited', { app: 1001 })).rejects.toThrow('app: cannot be given');
});

test('the call that asks for the rate limit is not limited', async () => {
  const { api } = await setUp('api-rate-limited');
  expect((await api.get('/auth/rate_limit')).status).toBe(200);
  expect((await api.get('/api/2/users')).status).toBe(429);
});

test.each(faults.filter(({ protocol }) => protocol === 'api'))(
  '$name fails a call in its own sandbox only',
  async ({ name }) => {
    const mock = testMock();
    const sandbox = await controlOf(mock).createSandbox();
    await sandbox.armFault(name);
    const inSandbox = (url, init) =>
      mock.fetch(url, { ...init, headers: { ...init.headers, 'Launchpath-Sandbox': sandbox.sandbox } });
    const { token } = await apiClient({ fetch: inSandbox });
    const path = '/api/2/users?limit=1&page=2';
    expect((await (await apiClient(mock)).get(path)).status).toBe(200);
    const answer = await apiCaller(mock, { authorization: `bearer ${token}` }).get(path);
    expect(answer.status).toBeGreaterThan(400);
    expect(await sandbox.armedFaults()).toEqual([]);
  },
);
