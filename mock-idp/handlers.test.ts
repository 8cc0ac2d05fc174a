import { getResponse, http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { expect, onTestFinished, test } from 'vitest';
import { createHandlerResolver } from './handlers.ts';
import { createMock } from './hosts/create-mock.ts';
import { tenantRoutes } from './routes.ts';
import { EVERY_ROUTE } from './testing/every-route.ts';
import { HUB, ORIGIN, TEST_STATE, testMock } from './testing/test-mock.ts';

const ACME = 'https://acme.test';
const users = [{ username: 'ada' }];
const TWO_TENANTS = { version: 1, tenants: { acme: { base_url: ACME, users }, globex: { users } } };

function intercept() {
  const mock = createMock(TWO_TENANTS, { state: TEST_STATE, publicUrl: 'https://mock.test' });
  const server = setupServer(...mock.handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => server.close());
  return { mock, server };
}

/** Sends a request through the handlers, and names those that took it. */
async function send(handlers, method: string, url: string) {
  for (const handler of handlers) handler.isUsed = false;
  const response = await getResponse(handlers, new Request(url, { method }));
  return { response, used: handlers.filter(({ isUsed }) => isUsed).map(({ info }) => info) };
}

test('listHandlers() shows every endpoint of every tenant, of the demo apps and of the control API', () => {
  const { mock, server } = intercept();
  const endpoints = Object.values(mock.tenants).flatMap((base) =>
    tenantRoutes.flatMap(({ methods, path }) => methods.map((method) => `${method} ${base}${path}`)),
  );
  expect(server.listHandlers().map(({ info }) => info.header)).toEqual(
    expect.arrayContaining([
      ...endpoints,
      `POST ${ACME}/oidc/2/token`,
      'GET https://mock.test/sp/expenses/',
      'GET https://mock.test/_mock/health',
    ]),
  );
});

test('server.use() overrides one endpoint of one tenant, until the handlers are reset', async () => {
  const { mock, server } = intercept();
  const statusAt = async (base: string) => (await fetch(`${base}/oidc/2/token`, { method: 'POST' })).status;
  const usual = await statusAt(ACME);
  server.use(http.post(`${mock.tenants.acme}/oidc/2/token`, () => new HttpResponse(null, { status: 503 })));
  expect([await statusAt(ACME), await statusAt(mock.tenants.globex)]).toEqual([503, usual]);
  expect((await fetch(`${ACME}/oidc/2/.well-known/openid-configuration`)).status).toBe(200);
  server.resetHandlers();
  expect(await statusAt(ACME)).toBe(usual);
  expect(usual).not.toBe(503);
});

test('each route is answered by a handler of its own', async () => {
  const { handlers } = createMock(undefined, { state: TEST_STATE });
  const answeredBy = new Set();
  for (const { method, url } of EVERY_ROUTE) {
    const { used } = await send(handlers, method, url);
    expect(used, `${method} ${url}`).toEqual([expect.objectContaining({ method })]);
    expect(url).toMatch(new RegExp(`^${used[0].path.replace(/\/:\w+/g, '/[^/]+').replace('*', '.*')}$`));
    answeredBy.add(used[0]);
  }
  expect(answeredBy.size).toBe(EVERY_ROUTE.length);
});

test.each([
  ['GET', `${HUB}/nothing`, 404],
  ['GET', `${HUB}/OIDC/2/certs`, 404],
  ['GET', `${HUB}/start/%zz`, 404],
  ['GET', `${HUB}/api/2/nothing`, undefined],
  ['GET', `${HUB}/api`, undefined],
  ['GET', HUB, undefined],
  ['DELETE', `${HUB}/portal`, 405],
  ['PURGE', `${HUB}/portal`, 405],
  ['DELETE', `${HUB}/oidc/2/token`, 405],
  ['HEAD', `${HUB}/oidc/2/certs`, 200],
  ['GET', `${HUB}/oidc/2/certs/`, 200],
  ['OPTIONS', `${HUB}/oidc/2/token`, 204],
  ['GET', `${ORIGIN}/sp/nothing/`, 404],
  ['GET', `${ORIGIN}/_mock/nothing`, 404],
])('%s %s gets the same answer through the handlers as from the table', async (method, url, status) => {
  const mock = createMock(undefined, { state: TEST_STATE });
  const summary = async (response) => [response.status, [...response.headers], await response.text()];
  const direct = await summary(await mock.fetch(url, { method }));
  expect(await summary((await send(mock.handlers, method, url)).response)).toEqual(direct);
  if (status) expect(direct[0]).toBe(status);
});

test("a host's resolver answers on any origin, and explains an unknown tenant", async () => {
  const resolve = createHandlerResolver(testMock().runtime);
  const discover = (key: string) =>
    resolve(new Request(`https://any.test/idp/${key}/oidc/2/.well-known/openid-configuration`));
  expect(await (await discover('hub')).json()).toMatchObject({ issuer: 'https://any.test/idp/hub/oidc/2' });
  expect(await (await discover('nobody')).json()).toMatchObject({
    error: 'Not found',
    fix: expect.stringContaining('/idp/hub'),
  });
});
