import { join } from 'node:path';
import { createLogger, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { freePort } from '../../../scripts/free-port.js';
import { tenantRoutes } from '../../routes.ts';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { launchpath } from '../vite.ts';
import { startServer } from './server.ts';

const PORTAL_PAGES = [
  '/',
  '/login',
  '/auth',
  '/sign-in',
  '/profile',
  '/provisioning',
  '/trace',
  '/setup',
  '/custom-login',
];
const TENANT_REQUESTS = tenantRoutes
  .flatMap(({ methods, path }) => methods.map((method) => [method, path.replace(/:\w+|\*/g, '1')]))
  .filter(([method, path]) => method !== 'GET' || !PORTAL_PAGES.includes(path));

const HOSTS = {
  'the standalone server': (log) => startServer({ port: 0, state: TEST_STATE, log }),
  async 'a server whose public URL has a path'(log) {
    const port = await freePort();
    const url = `http://localhost:${port}/mock`;
    return { ...(await startServer({ port, publicUrl: url, state: TEST_STATE, log })), url };
  },
  async "the lab's dev server"(log) {
    const port = await freePort();
    const server = await createServer({
      root: join(import.meta.dirname, '../../..'),
      configFile: false,
      customLogger: { ...createLogger('silent'), warn: log },
      optimizeDeps: { noDiscovery: true },
      plugins: [launchpath({ state: TEST_STATE, lab: true })],
      server: { host: '127.0.0.1', port, watch: null, preTransformRequests: false },
    });
    await server.listen();
    return { url: `http://127.0.0.1:${port}`, close: () => server.close() };
  },
};

describe.each(Object.keys(HOSTS))('on %s', (name) => {
  const logged: string[] = [];
  let server;
  beforeAll(async () => void (server = await HOSTS[name]((line) => logged.push(line))));
  afterAll(() => server.close());

  test("every tenant route without the tenant's base gets a JSON 404 and a log line that name the base", async () => {
    const namesBase = expect.stringContaining(`"${server.url}/idp/hub`);
    const others = [
      ['POST', '/auth'],
      ['DELETE', '/profile'],
      ['OPTIONS', '/api/2/users'],
      ['GET', '/.well-known/oauth-authorization-server'],
    ];
    for (const [method, path] of [...TENANT_REQUESTS, ...others]) {
      logged.length = 0;
      const response = await fetch(server.url + path, { method });
      expect([response.status, logged], `${method} ${path}`).toEqual([404, [namesBase]]);
      expect(await response.json()).toMatchObject({ reason: 'not-found', fix: namesBase });
    }
    expect((await fetch(`${server.url}/api/2/users`, { method: 'HEAD' })).status).toBe(404);
  });

  test.each(PORTAL_PAGES)('the portal keeps %s', async (path) => {
    expect(await (await fetch(`${server.url}${path}?a=b`)).text()).toContain('id="root"');
  });
});
