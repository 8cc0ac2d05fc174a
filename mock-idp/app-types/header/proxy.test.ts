import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { hubApp, signedInBrowser } from '../../launch/testing/hub-session.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';

const PROXY = `${HUB}/proxy/1007`;
const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

async function behindProxy(answer = (response) => response.end('ok'), edit?) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    seen.push({ url, method, headers, body: await buffer(request) });
    answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const headers = { 'X-Remote-User': 'email', 'X-Name': 'firstname', 'X-Phone': 'phone', 'X-Roles': 'roles' };
  const mock = testMock(
    (config) => {
      hubApp(config, 1007).header = {
        upstream_url: `http://127.0.0.1:${server.address().port}/app`,
        headers,
      };
      edit?.(config);
    },
    { fetch },
  );
  const { cookies } = await signedInBrowser(mock);
  const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
  const send = (path, init = {}) =>
    mock.fetch(PROXY + path, { ...init, headers: { ...init.headers, cookie: `${cookie}; theme=dark` } });
  return { mock, seen, send };
}

test("sets the identity headers, drops the client's in any spelling, and keeps its cookies back", async () => {
  const { seen, send } = await behindProxy();
  const forged = [
    'X-REMOTE-USER',
    'X_Remote_User',
    'x.remote-user',
    'X-Phone',
    'X-Forwarded-For',
    'Forwarded',
  ];
  const headers = Object.fromEntries(forged.map((name) => [name, 'forged']));
  await send('/', { headers: { ...headers, connection: 'x-roles', 'x-own': 'kept' } });
  expect(seen[0].headers).toMatchObject({
    'x-remote-user': 'local.user@acme.example',
    'x-roles': 'Staff',
    'x-forwarded-prefix': '/idp/hub/proxy/1007',
    'x-own': 'kept',
    cookie: 'theme=dark',
  });
  expect(Object.values(seen[0].headers).join()).not.toContain('forged');
});

test('percent-encodes what a header cannot carry', async () => {
  const { seen, send } = await behindProxy(
    undefined,
    (config) => (config.tenants.hub.users[0].firstname = '李\n5%'),
  );
  await send('/');
  expect(decodeURIComponent(seen[0].headers['x-name'])).toBe('李\n5%');
});

test.each(['/', '/a/b/?q=..%2F1', '//a', '/a%2Fb', '/a..b'])(
  'passes %s on under the upstream',
  async (path) => {
    const { seen, send } = await behindProxy();
    await send(path);
    expect(seen.map(({ url }) => url)).toEqual([`/app${path}`]);
  },
);

test.each(['/../x', '/%2e%2e/x', '/..%2fx', '/..%5Cx', '/%252e%252e/x', '/..;/x', '/a%2f..%2f..'])(
  'the path %s never reaches the upstream',
  async (path) => {
    const { seen, send } = await behindProxy();
    expect([400, 404]).toContain((await send(path)).status);
    expect(seen).toEqual([]);
  },
);

test('passes the method and the bytes of a request', async () => {
  const { seen, send } = await behindProxy((response) => response.writeHead(204).end());
  expect((await send('/file', { method: 'PUT', body: BYTES })).status).toBe(204);
  expect(seen[0]).toMatchObject({ method: 'PUT', body: BYTES });
});

test('passes a compressed binary answer', async () => {
  const { send } = await behindProxy((response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(BYTES)),
  );
  const response = await send('/file');
  expect(Buffer.from(await response.arrayBuffer())).toEqual(BYTES);
  expect(response.headers.has('content-encoding')).toBe(false);
});

test("hands a redirect to the browser, and confines the upstream's cookies", async () => {
  const cookies = ['a=1; Path=/; Domain=app.example', 'b=2; Path=/app/sub', 'launchpath_sandbox=other'];
  const { seen, send } = await behindProxy((response) =>
    response.writeHead(303, { location: '/app/next?x=1', 'set-cookie': cookies }).end(),
  );
  const { status, headers } = await send('/');
  expect([status, headers.get('location'), seen.length]).toEqual([303, `${PROXY}/next?x=1`, 1]);
  expect(headers.getSetCookie()).toEqual([
    'a=1; Path=/idp/hub/proxy/1007',
    'b=2; Path=/idp/hub/proxy/1007/sub',
  ]);
});

test('an upstream that hangs up is reported', async () => {
  const { send } = await behindProxy((response) => response.destroy());
  expect((await send('/')).status).toBe(424);
});

test('passes nothing on for a user who is signed out or not granted the app', async () => {
  const { mock, seen, send } = await behindProxy(
    undefined,
    (config) => (hubApp(config, 1007).roles = ['Finance']),
  );
  expect((await send('/')).status).toBe(403);
  expect((await mock.fetch(`${PROXY}/`, { method: 'POST' })).status).toBe(401);
  expect((await mock.browser().open(`${PROXY}/`)).text).toContain('Sign in to Acme');
  expect(seen).toEqual([]);
});

test('a deep link survives the sign-in', async () => {
  const { mock, seen } = await behindProxy();
  const browser = mock.browser();
  await browser.open(`${PROXY}/q3?year=2030`);
  await browser.signIn('local.user');
  expect(seen.map(({ url }) => url)).toEqual(['/app/q3?year=2030']);
});

test('Reports refuses a visit that did not come through the hub', async () => {
  const response = await testMock().fetch('/sp/reports/', {
    headers: { 'X-Remote-User': 'mfa.user@acme.example' },
  });
  expect(response.status).toBe(403);
  expect(await response.text()).not.toContain('mfa.user');
});
