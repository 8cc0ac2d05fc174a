import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apiClient } from '../../api/testing/api-client.ts';
import { relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import { loadConfig } from '../../hosts/node/load-config.ts';
import { scratchFolder } from '../../hosts/testing/cli.ts';
import { demoConfig, HUB, testMock } from '../../testing/test-mock.ts';

const PHONE = 'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile/15E148';
const ALLOW = 'return { success: true, user: context.user }';
const DENY = 'return { success: false, user: null }';
const ALL_OPTIONS = { risk_enabled: true, location_enabled: true, mfa_device_info_enabled: true };
const source = (body) => `exports.handler = async (context) => { ${body} }`;

async function typeIdentifier(mock, username = 'local.user', userAgent = 'Desktop') {
  const browser = mock.browser();
  browser.headers['user-agent'] = userAgent;
  await browser.open(HUB);
  await browser.submit({ username });
  return browser;
}

async function withHook(body, settings = {}, prepare?) {
  const mock = testMock();
  const api = await apiClient(mock);
  await prepare?.(api);
  const hook = { type: 'pre-authentication', function: btoa(source(body)), disabled: false, ...settings };
  const { id } = (await api.post('/api/2/hooks', hook)).body;
  return {
    mock,
    api,
    identify: (username?, userAgent?) => typeIdentifier(mock, username, userAgent),
    logs: async (query = '') => (await api.get(`/api/2/hooks/${id}/logs${query}`)).body,
    contexts: () => mock.notes().flatMap((note) => (note.kind === 'hook' ? [note.context] : [])),
  };
}

test('a mobile user is asked for MFA, and the same user on a desktop is not', async () => {
  const { identify } = await withHook(`if (context.device.is_mobile) context.user.policy_id = 2; ${ALLOW}`);
  const password = { password: 'launch-path-demo' };
  expect((await (await identify('local.user', PHONE)).submit(password)).text).toContain('Security code');
  expect((await (await identify('local.user')).submit(password)).url.href).toBe(`${HUB}/portal`);
});

test('a lighter policy holds for the user that it was chosen for, and no other', async () => {
  const { identify } = await withHook(`if (context.user.id === 101) context.user.policy_id = 1; ${ALLOW}`);
  const browser = await identify('local.user');
  expect((await browser.submit({ username: 'mfa.user', password: 'launch-path-demo' })).text).toContain(
    'Security code',
  );
});

test('success: false denies before the password, however the form is posted', async () => {
  const { identify, contexts } = await withHook(DENY);
  const browser = await identify();
  expect([browser.page.status, browser.page.text]).toEqual([
    403,
    expect.stringContaining('hook denied this sign-in'),
  ]);
  for (const fields of [
    { username: 'local.user', password: 'launch-path-demo' },
    { demo_user: 'local.user' },
  ]) {
    expect((await browser.open(browser.page.url, fields)).status).toBe(403);
  }
  expect([browser.cookies.size, contexts().length]).toEqual([0, 3]);
});

test('it runs once for a sign-in, and never for the API', async () => {
  const { api, identify, contexts } = await withHook(ALLOW);
  await (await identify()).submit({ password: 'launch-path-demo' });
  const login = await api.post('/api/1/login/auth', {
    username_or_email: 'local.user',
    password: 'launch-path-demo',
    subdomain: 'hub',
  });
  expect([login.status, contexts().length]).toEqual([200, 1]);
});

test('version 1.1.0 has the devices, the app, and the simulated risk and location', async () => {
  const { mock, identify, contexts } = await withHook(ALLOW, { options: ALL_OPTIONS });
  await mock.fetch('/_mock/risk', { method: 'POST', body: '{"score":91,"reasons":["Odd hour"]}' });
  await mock.fetch('/_mock/location', { method: 'POST', body: '{"country_code":"tw"}' });
  await identify('MFA.user');
  const rp = await relyingParty(mock);
  await rp.signIn();
  await rp.signIn({ prompt: 'login' });
  expect(contexts()).toMatchObject([
    {
      user: { user_identifier: 'MFA.user', policy_id: 2, id: 102, last_login_success: null },
      device: { user_agent: 'Desktop', is_mobile: false },
      risk: { score: 91, reasons: ['Odd hour'] },
      location: { ip: '192.0.2.1', country_code: 'TW' },
      mfa_devices: [
        { device_id: 222222, auth_factor_name: 'Google Authenticator', default: true },
        { device_id: 999999 },
      ],
      app: null,
    },
    { app: { id: 1001, name: 'Portal', uuid: expect.any(String) } },
    { user: { last_login_success: expect.stringMatching(/^\d{4}-.*Z$/) } },
  ]);
});

test.each([
  [
    { context_version: '1.0.0', options: ALL_OPTIONS },
    ['user', 'device', 'location', 'risk'],
    ['user_identifier', 'policy_id'],
  ],
  [{}, ['user', 'device', 'app'], ['user_identifier', 'policy_id', 'id', 'last_login_success']],
])('with %j the context has only its own parts', async (settings, parts, userFields) => {
  const { identify, contexts } = await withHook(ALLOW, settings);
  await identify();
  expect(Object.keys(contexts()[0])).toEqual([...parts, 'correlation_id', 'request_id']);
  expect(Object.keys(contexts()[0].user)).toEqual(userFields);
});

test.each([
  [{ conditions: [{ source: 'roles', operator: '~', value: '2' }] }, [200, 403]],
  [{ conditions: [{ source: 'roles', operator: '!~', value: '2' }] }, [403, 200]],
  [{ disabled: true }, [200, 200]],
])('with %j, staff and finance get %j', async (settings, statuses) => {
  const { identify } = await withHook(DENY, settings);
  expect([(await identify('local.user')).page.status, (await identify('mfa.user')).page.status]).toEqual(
    statuses,
  );
});

test.each([
  ['throw new Error("broken")', 'broken'],
  ['await new Promise(() => {})', /time|never/i],
  ['for (;;);', /time/i],
  ['const all = []; for (;;) all.push(new Array(1e6).fill(1))', /memory|time/i],
  ['return 7', 'The hook returned 7'],
  ['return { success: true, user: { policy_id: 99 } }', 'It chose policy 99'],
  ['require("axios")', 'modules'],
])('%s denies, and leaves the reason in the logs', async (body, reason) => {
  const { identify, logs } = await withHook(body);
  expect((await identify()).page.status).toBe(403);
  expect((await logs())[0].events.at(-1)).toMatch(reason);
});

test('a failed run is tried again, as often as retries says', async () => {
  const { identify, logs } = await withHook('console.log("run"); throw new Error("no")', { retries: 2 });
  await identify();
  expect((await logs())[0].events.filter((line) => line.endsWith('\tINFO\trun'))).toHaveLength(3);
});

test('it sees its own variables and stubs, and its logs can be filtered', async () => {
  const settings = { env_vars: ['MINE'], modules: { geo: 'exports.home = "here"' } };
  const { identify, logs } = await withHook(
    `console.log(process.env.MINE, process.env.OTHER, require("geo").home); ${ALLOW}`,
    settings,
    async (api) => {
      for (const name of ['MINE', 'OTHER']) await api.post('/api/2/hooks/envs', { name, value: 'set' });
    },
  );
  await identify();
  await identify();
  const [{ request_id }] = await logs();
  expect(await logs(`?request_id=${request_id}`)).toMatchObject([
    {
      events: [
        expect.stringMatching(new RegExp(`^\\d{4}-\\S+Z\\t${request_id}\\tINFO\\tset undefined here$`)),
      ],
    },
  ]);
});

test("a config's files are found beside it, and read again when they change", async () => {
  const folder = scratchFolder();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write('world.yaml', 'tenants: { hub: { hooks: [{ file: hook.js, modules: { rules: rules.js } }] } }');
  expect(() => loadConfig(join(folder, 'world.yaml'))).toThrow(/world\.yaml:1: .*hook\.js/);
  write('hook.js', source('return { success: require("rules").open, user: context.user }'));
  write('rules.js', 'exports.open = true');
  const mock = testMock(
    ({ tenants }) => (tenants.hub.hooks = loadConfig(join(folder, 'world.yaml')).tenants.hub.hooks),
  );

  expect((await typeIdentifier(mock)).page.status).toBe(200);
  write('rules.js', 'exports.open = false');
  expect((await typeIdentifier(mock)).page.status).toBe(403);
  write('hook.js', source(ALLOW));
  expect((await typeIdentifier(mock)).page.status).toBe(200);
});

test("a config's stub for fetch decides the sign-in, and outlasts an update through the API", async () => {
  const folder = scratchFolder();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write('world.yaml', 'tenants: { hub: { hooks: [{ file: hook.js, fetch: stub.js }] } }');
  write('hook.js', source('return { success: (await fetch("https://geo.test")).ok, user: context.user }'));
  expect(() => loadConfig(join(folder, 'world.yaml'))).toThrow(/fetch: there is no file .*stub\.js/);
  write('stub.js', 'module.exports = async () => ({ ok: false })');
  const { hooks } = loadConfig(join(folder, 'world.yaml')).tenants.hub;
  const mock = testMock(({ tenants }) => (tenants.hub.hooks = hooks));
  expect((await typeIdentifier(mock)).page.status).toBe(403);

  write('stub.js', 'module.exports = async () => ({ ok: true })');
  const api = await apiClient(mock);
  const url = `/api/2/hooks/${(await api.get('/api/2/hooks')).body[0].id}`;
  expect((await api.call('PUT', url, (await api.get(url)).body)).status).toBe(200);
  expect((await typeIdentifier(mock)).page.status).toBe(200);
});

test('the API takes the stub for fetch as source text', async () => {
  const body = 'return { success: await fetch(), user: context.user }';
  const { identify } = await withHook(body, { fetch: 'module.exports = async () => true' });
  expect((await identify()).page.status).toBe(200);
});

test('the app is null when the sign-in starts from a tile', async () => {
  const { mock, contexts } = await withHook(ALLOW);
  const browser = mock.browser();
  await browser.open(`${HUB}/start/${demoConfig().tenants.hub.apps.find((app) => app.saml).id}`);
  await browser.submit({ username: 'local.user' });
  expect(contexts()).toMatchObject([{ app: null }]);
});
