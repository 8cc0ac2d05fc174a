import dns from 'node:dns';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createControl } from '../../control/client.ts';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { startServer } from '../node/server.ts';
import { scratchFolder } from '../testing/cli.ts';
import { startProxy } from './start-proxy.ts';
import { DISCOVERY, outsideServer, worldAt } from './testing/outside.ts';

let outside;
beforeEach(async () => {
  outside = await outsideServer();
  // Every name leads to loopback, so that a request that escapes is seen, and goes no further.
  const { lookup } = dns;
  vi.spyOn(dns, 'lookup').mockImplementation((name, ...rest) =>
    lookup(isIP(name) ? name : '127.0.0.1', ...rest),
  );
});
afterEach(() => void vi.restoreAllMocks());

async function proxied(env = { https_proxy: outside.url, http_proxy: outside.url }) {
  const file = join(scratchFolder(), 'config.json');
  const save = (config) => writeFileSync(file, JSON.stringify(config));
  save(worldAt());
  const mock = await startServer({ port: 0, config: file, state: TEST_STATE, watch: true });
  const control = createControl({ url: mock.url });
  const proxy = await startProxy({ url: mock.url, control, state: TEST_STATE, env });
  onTestFinished(async () => void (await Promise.all([proxy.close(), mock.close()])));

  const send = (method, path, { login = `default:${proxy.secret}`, headers = {} } = {}) =>
    request(proxy.server, {
      method,
      path,
      agent: false,
      headers: { ...headers, ...(login && { 'proxy-authorization': `Basic ${btoa(login)}` }) },
    }).end();
  const read = async (sent) => {
    const [reply] = await once(sent, 'response');
    return { status: reply.statusCode, body: await text(reply) };
  };
  const tunnel = async (host, options?) => {
    const [reply, socket, head] = await once(send('CONNECT', host, options), 'connect');
    socket.unshift(head);
    return { status: reply.statusCode, socket };
  };
  /** A GET through a tunnel. With `servername` it is over TLS, and trusts only `ca`. */
  const tunnelled = async (host, path, { servername, ca = proxy.certificate, ...options } = {}) => {
    const { status, socket } = await tunnel(host, options);
    if (status !== 200) return { status, body: await text(socket) };
    const createConnection = () => (servername ? connect({ socket, servername, ca }) : socket);
    return read(request({ path, headers: { host, ...options.headers }, createConnection }).end());
  };
  const reload = async (config) => {
    const before = await control.hosts();
    save(config);
    await expect.poll(control.hosts, { timeout: 20_000 }).not.toEqual(before);
  };
  const get = (url, options?) => read(send('GET', url, options));
  return { mock, control, proxy, get, tunnel, tunnelled, reload };
}

const ACME = { servername: 'acme.onelogin.test' };
const issuerOf = ({ body }) => JSON.parse(body).issuer;

describe("the mock's names", () => {
  test('lead to the mock, however they are spelled and sent', async () => {
    const { get, tunnelled } = await proxied();
    for (const name of [
      'acme.onelogin.test',
      'ACME.OneLogin.Test',
      'acme.onelogin.test.',
      'acme%2Eonelogin.test',
    ]) {
      const replies = [
        await tunnelled(`${name}:443`, DISCOVERY, ACME),
        await tunnelled(`${name}:80`, DISCOVERY),
        await get(`https://${name}${DISCOVERY}`),
        await get(`HTTP://${name}${DISCOVERY}`),
      ];
      expect(replies.map(issuerOf)).toEqual(Array(4).fill('https://acme.onelogin.test/oidc/2'));
    }
    const corp = await tunnelled('sso.corp.test:443', DISCOVERY, { servername: 'sso.corp.test' });
    expect(issuerOf(corp)).toBe('https://sso.corp.test/oidc/2');
    expect(outside.seen).toEqual([]);
  });

  test('an unknown name or port gets the list of the known ones, and is not forwarded', async () => {
    const { get, tunnelled } = await proxied();
    for (const host of [
      'nope.onelogin.test:443',
      'onelogin.test:443',
      'a.b.onelogin.test:443',
      'acme.onelogin.test:8443',
      'sso.corp.test:8443',
    ]) {
      const servername = host.split(':')[0];
      for (const reply of [await tunnelled(host, '/', { servername }), await get(`http://${host}/`)]) {
        expect(reply.status).toBe(502);
        expect(reply.body).toContain(`has no host ${host}`);
        expect(reply.body).toContain('acme.onelogin.test, sso.corp.test');
      }
    }
    expect(outside.seen).toEqual([]);
  });

  test('the username names the sandbox, unless the request names one', async () => {
    const { control, proxy, tunnelled } = await proxied();
    const [one, other] = [await control.createSandbox(), await control.createSandbox()];
    const login = `${one.sandbox}:${proxy.secret}`;
    const visit = (headers) => tunnelled('acme.onelogin.test:443', '/login', { ...ACME, login, headers });
    await visit({});
    await visit({ 'launchpath-sandbox': other.sandbox });
    await visit({ 'launchpath-sandbox': other.sandbox });
    const traces = await Promise.all([control, one, other].map((each) => each.trace()));
    expect(traces.map(({ length }) => length)).toEqual([0, 1, 2]);
  });

  test('a reload adds hosts at once, cuts a tunnel to one, and never gives a host back', async () => {
    const { proxy, get, tunnel, tunnelled, reload } = await proxied();
    const { socket } = await tunnel('sso.late.test:443');
    const cut = once(socket.resume(), 'close');
    await reload(worldAt({ added: {}, late: { base_url: 'https://sso.late.test' } }));
    await cut;

    const added = await tunnelled('added.onelogin.test:443', DISCOVERY, {
      servername: 'added.onelogin.test',
    });
    expect(issuerOf(added)).toBe('https://added.onelogin.test/oidc/2');
    const late = (ca?) => tunnelled('sso.late.test:443', DISCOVERY, { servername: 'sso.late.test', ca });
    await expect(late()).rejects.toThrow(/self.signed/);
    expect(issuerOf(await late(readFileSync(proxy.certificateFile)))).toBe('https://sso.late.test/oidc/2');
    expect((await tunnelled('acme.onelogin.test:443', DISCOVERY, ACME)).status).toBe(200);

    await reload({ ...worldAt(), domain: undefined });
    for (const name of ['nope.onelogin.test', 'sso.late.test'])
      expect((await get(`http://${name}/`)).status).toBe(502);
    expect(outside.seen).toEqual(['CONNECT sso.late.test:443']);
  });

  test('nothing is forwarded while the mock cannot say which names are its own', async () => {
    const { mock, get } = await proxied();
    await mock.close();
    expect((await get('https://acme.onelogin.test/')).status).toBe(502);
    expect((await get('http://other.test/')).body).toContain(
      `The mock at ${mock.url} did not list its hosts`,
    );
    expect(outside.seen).toEqual([]);
  });
});

describe('other hosts', () => {
  test("go through the user's proxy, with its password and not the secret", async () => {
    const theirs = outside.url.replace('//', '//me:p%40ss@');
    const { get, tunnelled } = await proxied({ HTTPS_PROXY: theirs, HTTP_PROXY: theirs });
    expect((await get('http://notonelogin.test/a?b')).body).toBe('outside');
    expect((await tunnelled('onelogin.test.other.test:443', '/c')).body).toBe('outside');
    expect(outside.seen).toEqual([
      'GET http://notonelogin.test/a?b me:p@ss',
      'CONNECT onelogin.test.other.test:443 me:p@ss',
      'GET /c',
    ]);
  });

  test.each([[{}], [{ ALL_PROXY: 'http://unused.test', NO_PROXY: 'other.test,onelogin.test' }]])(
    'are reached directly with %j',
    async (env) => {
      const { get, tunnelled } = await proxied(env);
      await get(`http://www.other.test:${outside.port}/a`);
      await tunnelled(`other.test:${outside.port}`, '/b');
      await get(`${outside.url}/c`);
      expect((await get(`http://acme.onelogin.test:${outside.port}/d`)).status).toBe(502);
      expect(outside.seen).toEqual(['GET /a', 'GET /b', 'GET /c']);
    },
  );
});

test('the proxy is on loopback, and refuses a request without the secret or a target', async () => {
  const { proxy, get, tunnel } = await proxied();
  expect(proxy.server).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  for (const login of ['', 'default:wrong', `default:${'0'.repeat(proxy.secret.length)}`, proxy.secret]) {
    for (const host of ['acme.onelogin.test:443', 'other.test:443']) {
      expect((await get(`https://${host}/`, { login })).status).toBe(407);
      expect((await tunnel(host, { login })).status).toBe(407);
    }
  }
  expect(await get('/path')).toMatchObject({ status: 400, body: expect.stringContaining('a whole http') });
  expect((await tunnel('other.test')).status).toBe(400);
  expect(outside.seen).toEqual([]);
});
