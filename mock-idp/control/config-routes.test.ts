import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { relyingParty } from '../app-types/oidc/testing/relying-party.ts';
import { loadConfig } from '../hosts/node/load-config.ts';
import { startServer } from '../hosts/node/server.ts';
import { demoConfig, HUB, TEST_STATE, testMock, type TestMock } from '../testing/test-mock.ts';
import { createControl } from './client.ts';

const folder = mkdtempSync(join(tmpdir(), 'launchpath-export-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function callApi(mock: TestMock, method: string, path: string, body?: object) {
  const headers = {
    authorization: `Bearer ${await mock.control.apiToken()}`,
    'content-type': 'application/json',
  };
  const response = await mock.fetch(`${HUB}/api/2${path}`, { method, headers, body: JSON.stringify(body) });
  expect(response.ok).toBe(true);
  return JSON.parse((await response.text()) || 'null');
}

test('an untouched world is the config that it came from', async () => {
  expect(await testMock().control.exportConfig()).toEqual(demoConfig());
});

test("serve reads back a sandbox's world, with its domain and all of its changes", async () => {
  const mock = testMock((config) => {
    config.domain = 'onelogin.test';
    config.tenants.partner.base_url = 'https://sso.initech.test';
    config.tenants.hub.apps[5].form.credentials = { 'locked.user': { username: 'a', password: 'b' } };
  });
  const sandbox = await mock.control.createSandbox();
  const app = await sandbox.addApp({
    name: 'Mine: "é" #1',
    oidc: { client_id: '007', redirect_uris: ['/x'] },
  });
  await sandbox.updateApp(1004, { saml: { attributes: { team: { value: 'null' } } } });
  await sandbox.deleteApp('Intranet');
  await sandbox.addUser({ username: 'added', password: ' // ' }, { tenant: 'spoke' });
  await sandbox.updateUser(102, { title: 'Treasurer' });
  await sandbox.deleteUser('locked.user');
  await sandbox.updateTrustedIdp('globex', { default: true, jit: false, send_login_hint: false });
  await sandbox.setSampleHook(true);
  const exported = await sandbox.exportConfig();
  expect(exported.tenants.hub.base_url).toBeUndefined();

  const server = await startServer({
    config: write('world.json', JSON.stringify(exported)),
    port: 0,
    state: TEST_STATE,
  });
  try {
    const served = createControl({ url: server.url });
    expect(await served.exportConfig()).toEqual(exported);
    expect(await served.hosts()).toEqual(await sandbox.hosts());
    expect(await served.tenants()).toEqual(await sandbox.tenants());
    expect(await served.trustedIdps()).toEqual(await sandbox.trustedIdps());
    for (const tenant of ['hub', 'spoke'])
      expect(await served.users({ tenant })).toEqual(await sandbox.users({ tenant }));
    expect(await served.app(app.id)).toEqual(app);
    expect(await (await fetch(`${server.url}/_mock/sample-hook`)).json()).toMatchObject({ enabled: true });
  } finally {
    await server.close();
  }
});

test("a hook's file becomes its function, and its stubs keep their paths", async () => {
  const file = write(
    'hook.js',
    `exports.handler = async () => ({ success: require('gate')(process.env.WHO) }); // é`,
  );
  const gate = write(
    'gate.js',
    `module.exports = (who) => { console.log('Closed to ' + who); return false; };`,
  );
  const mock = testMock(({ tenants: { hub } }) => {
    hub.hooks = [{ file, modules: { gate }, packages: { gate: '1.0.0' }, env_vars: ['WHO'] }];
    hub.hook_env = { WHO: 'all' };
  });
  const exported = write('hooked.json', JSON.stringify(await mock.control.exportConfig()));
  rmSync(file);
  await expect(mock.control.exportConfig()).rejects.toThrow(/The hook of Acme cannot be read/);

  const again = testMock((config) => Object.assign(config, loadConfig(exported)));
  const { browser, url } = await relyingParty(again);
  await browser.open(url());
  await browser.signIn('local.user').catch(() => undefined);
  const [{ id }] = await callApi(again, 'GET', '/hooks');
  expect(JSON.stringify(await callApi(again, 'GET', `/hooks/${id}/logs`))).toContain('Closed to all');
});

test('a hook from the API is exported with its variables, unless it has stubs as text', async () => {
  const mock = testMock();
  await callApi(mock, 'POST', '/hooks/envs', { name: 'A', value: 'b' });
  const hook = { type: 'pre-authentication', function: btoa('1'), env_vars: ['A'] };
  const { id } = await callApi(mock, 'POST', '/hooks', { ...hook, modules: { gate: '1' }, fetch: '1' });
  await expect(mock.control.exportConfig()).rejects.toMatchObject({ reason: 'config-not-exportable' });
  await callApi(mock, 'PUT', `/hooks/${id}`, { ...hook, modules: {}, fetch: '' });
  expect((await mock.control.exportConfig()).tenants.hub).toMatchObject({
    hooks: [{ ...hook, disabled: true }],
    hook_env: { A: 'b' },
  });
});

test('no private key is exported', async () => {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
  const mock = testMock(({ tenants: { hub } }) =>
    Object.assign(hub, { signing_key: pem, hook_env: { KEY: pem } }),
  );
  const exported = await mock.control.exportConfig();
  expect(JSON.stringify(exported)).not.toContain(pem.split('\n')[5]);
  expect(exported).toEqual(demoConfig(({ tenants }) => void (tenants.hub.hook_env = { KEY: '' })));
});
