/* global afterAll, beforeAll, expect, jest, test */
/* eslint-disable @typescript-eslint/no-require-imports -- This is a user's CommonJS file. */
const { createMock } = require('launchpath');
const { http, HttpResponse } = require('msw');
const { setupServer } = require('msw/node');

jest.setTimeout(60_000);

const mock = createMock('launchpath.yaml', { publicUrl: 'https://mock.test' });
const server = setupServer(...mock.handlers);
const userinfo = `${mock.tenants.hub}/oidc/2/me`;

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

test('the handlers answer fetch', async () => {
  const { access_token } = await mock.control.token('ada');
  const answer = await fetch(userinfo, { headers: { authorization: `Bearer ${access_token}` } });
  expect(await answer.json()).toMatchObject({ email: 'ada@acme.example' });
});

test("the project's own handler overrides an endpoint", async () => {
  expect((await fetch(userinfo)).status).toBe(400);
  server.use(http.get(userinfo, () => new HttpResponse(null, { status: 503 })));
  expect((await fetch(userinfo)).status).toBe(503);
});
