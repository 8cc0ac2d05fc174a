import { once } from 'node:events';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { join } from 'node:path';
import { http, HttpResponse, passthrough } from 'msw';
import { createLogger, createServer, preview } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { TEST_STATE } from '../testing/test-mock.ts';
import { scratchFolder } from './testing/cli.ts';
import { withHost } from './testing/with-host.ts';
import byDefault, { launchpath } from './vite.ts';

const PATIENT = { timeout: 20_000 };
const worldOf = (tenant: string) => `version: 1\ntenants:\n  ${tenant}:\n    users: [{ username: ada }]\n`;

const STARTS = {
  dev: async (config) => (await createServer(config)).listen(),
  preview,
  async middleware(config) {
    const vite = await createServer({
      ...config,
      server: { ...config.server, middlewareMode: true, ws: false },
    });
    const outer = createHttpServer(vite.middlewares).listen(config.server.port, '127.0.0.1');
    await once(outer, 'listening');
    return { close: () => (outer.close().closeAllConnections(), vite.close()) };
  },
};

async function viteApp({ yaml = '', options = {}, settings = {}, mode = 'dev' } = {}) {
  const root = scratchFolder();
  const file = join(root, 'launchpath.yaml');
  if (yaml) writeFileSync(file, yaml);
  mkdirSync(join(root, 'dist'));
  for (const folder of ['.', 'dist']) writeFileSync(join(root, folder, 'index.html'), '<h1>My app</h1>');
  const lines: string[] = [];
  const log = (line: string) => void lines.push(line);
  const where = { host: '127.0.0.1', port: await freePort(), ...settings };
  const config = {
    root,
    configFile: false,
    customLogger: { ...createLogger(), info: log, warn: log, error: log },
    plugins: [launchpath({ state: TEST_STATE, ...options })],
    server: where,
    preview: where,
  };
  const server = await STARTS[mode](config);
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${where.port}`;
  const discovery = (tenant: string) => fetch(`${url}/idp/${tenant}/oidc/2/.well-known/openid-configuration`);
  const serves = async (tenant: string) => (await discovery(tenant)).ok;
  return { url, file, serves, printed: () => lines.join('\n') };
}

test('the default export is the plugin', () => {
  expect(byDefault).toBe(launchpath);
});

test.each(['dev', 'preview'])(
  '%s finds launchpath.yaml, prints its issuer, and leaves the app alone',
  async (mode) => {
    const app = await viteApp({ yaml: worldOf('acme'), mode });
    expect([await app.serves('acme'), await app.serves('hub')]).toEqual([true, false]);
    await expect.poll(app.printed, PATIENT).toContain(`${app.url}/idp/acme/oidc/2`);
    expect(await (await fetch(app.url)).text()).toContain('My app');
  },
);

test("the checkout's own Vite config, which bundles the mock's source, reads a CSV and metadata", async () => {
  const root = scratchFolder();
  const files = {
    'world.yaml':
      'tenants: { acme: { users_file: u.csv, apps: [{ name: Wiki, saml: { metadata: sp.xml } }] } }',
    'u.csv': 'Email\nada@acme.example\n',
    'sp.xml': `<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="urn:wiki">
      <SPSSODescriptor><AssertionConsumerService Location="http://localhost/acs" index="0"
        Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST"/></SPSSODescriptor></EntityDescriptor>`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  vi.stubEnv('LAUNCHPATH_CONFIG', 'world.yaml');
  vi.stubEnv('VITE_OIDC_AUTHORITY', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  const where = { host: '127.0.0.1', port: await freePort() };
  const configFile = join(import.meta.dirname, '../../vite.config.ts');
  const server = await createServer({ root, configFile, logLevel: 'silent', server: where });
  onTestFinished(() => server.close());
  await server.listen();
  const { hubs } = await (await fetch(`http://127.0.0.1:${where.port}/_mock/lab`)).json();
  expect(hubs).toMatchObject([
    { users: [{ email: 'ada@acme.example' }], apps: [{ return_urls: ['http://localhost/acs'] }] },
  ]);
});

test('serves the demo world until launchpath.yaml is written', async () => {
  const app = await viteApp();
  expect(await app.serves('hub')).toBe(true);
  writeFileSync(app.file, worldOf('acme'));
  await expect.poll(() => app.serves('acme'), PATIENT).toBe(true);
});

test('a named config that is missing stops the start', async () => {
  await expect(viteApp({ options: { config: 'other.yaml' } })).rejects.toThrow(/other\.yaml: cannot be read/);
});

test('reloads after each save by rename', async () => {
  const app = await viteApp({ yaml: worldOf('acme') });
  for (const tenant of ['globex', 'initech']) {
    writeFileSync(`${app.file}.new`, worldOf(tenant));
    renameSync(`${app.file}.new`, app.file);
    await expect.poll(() => app.serves(tenant), PATIENT).toBe(true);
  }
  expect(await app.serves('acme')).toBe(false);
});

test('reloads when a file that the config names is written or changed', async () => {
  const app = await viteApp({ yaml: worldOf('acme') });
  writeFileSync(app.file, `${worldOf('acme')}    users_file: users.csv\n`);
  await expect.poll(app.printed, PATIENT).toContain('there is no file');
  const signInPage = async () => (await fetch(`${app.url}/idp/acme/login`)).text();
  for (const name of ['first.row', 'second.row']) {
    writeFileSync(join(app.file, '../users.csv'), `username,password\n${name},secret\n`);
    await expect.poll(signInPage, PATIENT).toContain(name);
  }
});

test('a broken or deleted config keeps the last good world, and says why', async () => {
  const app = await viteApp({ yaml: worldOf('acme') });
  writeFileSync(app.file, `${worldOf('globex')}    colour: red\n`);
  await expect.poll(app.printed, PATIENT).toMatch(/last good config\.\n.*launchpath\.yaml:\d+.*colour/);
  rmSync(app.file);
  await expect.poll(app.printed, PATIENT).toContain('cannot be read');
  expect(await app.serves('acme')).toBe(true);
  writeFileSync(app.file, worldOf('globex'));
  await expect.poll(() => app.serves('globex'), PATIENT).toBe(true);
});

test.each(['dev', 'preview'])(
  "in %s the mock answers its own preflights, and Vite the app's",
  async (mode) => {
    const { url } = await viteApp({ mode });
    const allowed = async (path: string, origin: string) => {
      const headers = { origin, 'access-control-request-method': 'POST' };
      const response = await fetch(url + path, { method: 'OPTIONS', headers });
      return response.headers.get('access-control-allow-origin') === origin;
    };
    expect(await allowed('/idp/hub/oidc/2/token', 'https://app.test')).toBe(true);
    expect(await allowed('/_mock/reset', 'http://localhost:1234')).toBe(false);
    expect(await allowed('/main.js', 'http://localhost:1234')).toBe(true);
    expect(await allowed('/main.js', 'https://app.test')).toBe(false);
  },
);

test.each(['dev', 'preview', 'middleware'])(
  "in %s the mock answers only Vite's allowed hosts and each base_url",
  async (mode) => {
    const app = await viteApp({
      yaml: `${worldOf('acme')}    base_url: http://sso.test\n`,
      settings: { allowedHosts: ['app.test', '.team.test'] },
      mode,
    });
    const statusAt = async (host: string, path = '/idp/acme/login') =>
      (await withHost(app.url + path, host))[0];
    for (const host of ['localhost', '192.0.2.1', 'app.test:80', 'team.test', 'a.team.test', 'sso.test'])
      expect(await statusAt(host), host).toBe(200);
    for (const host of ['other.test', 'a.app.test', 'myteam.test', 'localhost.other.test'])
      expect(await statusAt(host), host).toBe(403);
    expect(await statusAt('sso.test', '/oidc/2/certs')).toBe(200);
    expect(await statusAt('other.test', '/')).toBe(403);

    const advice = `add "other.test" to ${mode === 'preview' ? 'preview' : 'server'}.allowedHosts`;
    expect(await withHost(`${app.url}/_mock/tokens`, 'other.test', '{"user":"ada"}')).toEqual([
      403,
      expect.stringContaining(advice),
    ]);
    expect(app.printed()).toContain(advice);

    writeFileSync(app.file, `${worldOf('acme')}    base_url: http://moved.test\n`);
    await expect.poll(() => statusAt('sso.test'), PATIENT).toBe(403);
    expect(await statusAt('moved.test')).toBe(200);
  },
);

test.each(['dev', 'preview'])('in %s the mock answers every name under its domain', async (mode) => {
  const { url } = await viteApp({ yaml: `domain: onelogin.test\n${worldOf('acme')}`, mode });
  const discovery = `${url}/oidc/.well-known/openid-configuration`;
  for (const host of ['acme.onelogin.test', 'openid-connect.onelogin.test'])
    expect(await withHost(discovery, host)).toEqual([200, expect.stringContaining(`"https://${host}/oidc"`)]);
  expect(await withHost(url, 'nobody.onelogin.test')).toEqual([
    404,
    expect.stringContaining('acme.onelogin.test'),
  ]);
  expect((await withHost(discovery, 'notonelogin.test'))[0]).toBe(403);
});

test('allowedHosts: true allows every host', async () => {
  const { url } = await viteApp({ settings: { allowedHosts: true } });
  expect(await withHost(`${url}/_mock/health`, 'other.test')).toEqual([200, '{"status":"ok"}']);
});

test.each(['dev', 'preview'])('in %s an app keeps the paths that a tenant also has', async (mode) => {
  const { url, printed } = await viteApp({ mode });
  for (const path of ['/api/2/users', '/login', '/logout', '/auth/callback']) {
    expect(await (await fetch(url + path)).text()).toContain('My app');
    expect(await (await fetch(url + path, { method: 'POST' })).text()).not.toContain('Launchpath');
  }
  expect(printed()).not.toContain('refused');
});

test('the lab says that it does not use a launchpath.yaml', async () => {
  const app = await viteApp({ yaml: worldOf('acme'), options: { lab: true } });
  expect(await app.serves('hub')).toBe(true);
  expect(app.printed()).toContain('launchpath.yaml is not in use');
});

test("a config's warnings are printed at the start and after a reload", async () => {
  const users_file = join(scratchFolder(), 'users.csv');
  writeFileSync(users_file, 'username,shoe_size\nada,38\n');
  const app = await viteApp({ yaml: JSON.stringify({ tenants: { acme: { users_file } } }) });
  expect(app.printed()).toMatch(/Warning: .*shoe_size/);
  writeFileSync(users_file, 'username,favourite_tea\nada,green\n');
  await expect.poll(app.printed, PATIENT).toMatch(/Warning: .*favourite_tea/);
});

test('on loopback the control API needs no token', async () => {
  const app = await viteApp();
  expect((await fetch(`${app.url}/_mock/reset`, { method: 'POST' })).ok).toBe(true);
  expect(app.printed()).not.toContain('token');
});

test.each([
  ['dev', true],
  ['dev', ''],
  ['preview', '0.0.0.0'],
  ['middleware', undefined],
])('in %s with the host %j, the control API needs the printed token', async (mode, host) => {
  const app = await viteApp({ yaml: worldOf('acme'), mode, settings: { host } });
  await expect.poll(app.printed, PATIENT).toContain('needs the token');
  const [, token] = /needs the token (\S+)/.exec(app.printed())!;
  const reset = (headers = {}) => fetch(`${app.url}/_mock/reset`, { method: 'POST', headers });
  expect((await reset()).status).toBe(401);
  expect((await reset({ authorization: `Bearer ${token}` })).ok).toBe(true);
  expect(await app.serves('acme')).toBe(true);
});

test('LAUNCHPATH_CONTROL_TOKEN sets the token, and the lab gets a link that unlocks it', async () => {
  vi.stubEnv('LAUNCHPATH_CONTROL_TOKEN', 'my-token');
  onTestFinished(() => void vi.unstubAllEnvs());
  const app = await viteApp({ options: { lab: true } });
  const link = `${app.url}/_mock/unlock?token=my-token`;
  await expect.poll(app.printed, PATIENT).toContain(link);
  expect((await fetch(`${app.url}/_mock/trace`)).status).toBe(401);
  expect((await fetch(link, { redirect: 'manual' })).headers.get('set-cookie')).toContain('my-token');
});

test.each(['dev', 'preview'])('%s asks the extra handlers first, and leaves the rest alone', async (mode) => {
  const handlers = [
    http.get('/idp/acme/oidc/2/certs', () => HttpResponse.json({ keys: [] })),
    http.post('*/_mock/clock', async ({ request }) => void (await request.text())),
    http.get('/idp/acme/oidc/2/.well-known/*', passthrough),
    http.get('/api/orders', () => HttpResponse.json(['first'])),
    http.post('/api/orders', async ({ request }) => HttpResponse.text(`Got ${await request.text()}`)),
    http.get('/api/broken', () => Promise.reject(new Error('No luck'))),
    http.get('/', () => undefined),
  ];
  const app = await viteApp({ yaml: worldOf('acme'), options: { handlers }, mode });
  const text = async (path: string, body?: string) =>
    (await fetch(app.url + path, { method: body ? 'POST' : 'GET', body })).text();
  expect(await text('/idp/acme/oidc/2/certs')).toBe('{"keys":[]}');
  expect(await app.serves('acme')).toBe(true);
  expect((await fetch(`${app.url}/_mock/clock`, { method: 'POST', body: '{"advance_seconds":1}' })).ok).toBe(
    true,
  );
  expect([await text('/api/orders'), await text('/api/orders', 'tea')]).toEqual(['["first"]', 'Got tea']);
  expect(await text('/')).toContain('My app');
  expect(await text('/other', 'tea')).not.toContain('Launchpath');
  expect([await text('/api/broken'), app.printed()]).toEqual(
    Array(2).fill(expect.stringContaining('No luck')),
  );
});

test("a reloaded config can give a tenant a base_url on Vite's own origin", async () => {
  const app = await viteApp({ yaml: worldOf('acme') });
  expect(await app.serves('acme')).toBe(true);
  writeFileSync(app.file, `${worldOf('globex')}    base_url: ${app.url}/sso\n`);
  const discovery = async () =>
    (await fetch(`${app.url}/sso/oidc/2/.well-known/openid-configuration`)).text();
  await expect.poll(discovery, PATIENT).toContain(`"issuer":"${app.url}/sso/oidc/2"`);
});
