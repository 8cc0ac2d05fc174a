import { expect, test } from 'vitest';
import { ORIGIN, testMock } from '../testing/test-mock.ts';
import { controlRoutes } from './routes.ts';

const CALLS = controlRoutes
  .filter(({ path }) => path !== '/unlock')
  .flatMap(({ methods, path }) => methods.map((method) => [method, path]));

test.each([
  [{ origin: 'https://other.test' }],
  [{ origin: 'http://localhost:8080' }],
  [{ origin: 'null' }],
  [{ 'sec-fetch-site': 'cross-site' }],
  [{ 'sec-fetch-site': 'same-site' }],
])('every call answers 403 to a page with %j', async (headers) => {
  const mock = testMock();
  for (const [method, path] of CALLS)
    expect((await mock.fetch(`/_mock${path}`, { method, headers })).status, path).toBe(403);
});

test("the mock's own pages may call it", async () => {
  const headers = { origin: ORIGIN, 'sec-fetch-site': 'same-origin' };
  expect((await testMock().fetch('/_mock/reset', { method: 'POST', headers })).status).toBe(200);
});

test.each([[{}], [{ authorization: 'Bearer wrong' }]])(
  'with a token set, only /health answers %j',
  async (headers) => {
    const mock = testMock();
    mock.runtime.controlToken = 'right';
    for (const [method, path] of CALLS) {
      const { status } = await mock.fetch(`/_mock${path}`, { method, headers });
      expect(status, path).toBe(path === '/health' ? 200 : 401);
    }
  },
);

test('the unlock link lets one browser in', async () => {
  const mock = testMock();
  mock.runtime.controlToken = 'right';
  const browser = mock.browser();
  expect((await browser.open('/_mock/unlock?token=wrong')).status).toBe(401);
  expect((await browser.open('/_mock/unlock?token=right')).url.pathname).toBe('/');
  expect((await browser.open('/_mock/tenants')).status).toBe(200);
});
