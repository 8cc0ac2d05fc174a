import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { apiClient } from './api/testing/api-client.ts';
import { directory } from './core/directory/directory.ts';
import { createKeyRing } from './core/keys/keys.ts';
import { keyFiles } from './hosts/node/key-files.ts';
import { EVERY_ROUTE } from './testing/every-route.ts';
import { HUB, TEST_STATE, testMock } from './testing/test-mock.ts';

const MB = 1024 * 1024;
const nested = (depth: number) => `${'['.repeat(depth)}${']'.repeat(depth)}`;
const outcome = async (response: Response) => [response.status, await response.text()];

async function repeat(times: number, action: (index: number) => Promise<unknown>) {
  for (let index = 0; index < times; index += 1) await action(index);
}

describe('a body', () => {
  test.each([
    [{ body: 'x', headers: { 'content-length': String(MB + 1) } }, 413, 'limit of 1 MB'],
    [{ body: nested(101) }, 400, 'limit of 100 levels'],
  ])('is refused by every route, with the limit named: %#', async (init, status, limit) => {
    const mock = testMock();
    for (const { method, url } of EVERY_ROUTE.filter(({ method }) => method !== 'GET')) {
      const response = await mock.fetch(url, { method, ...init });
      expect(await outcome(response), url).toEqual([status, expect.stringContaining(limit)]);
    }
  });

  test.each([
    ['/oidc/2/token', { error: 'invalid_request' }],
    ['/api/1/login/auth', { status: { error: true, code: 413 } }],
    ['/api/2/hooks', { name: expect.any(String), message: expect.stringContaining('1 MB') }],
  ])("that understates its length is refused at %s in that protocol's form", async (path, form) => {
    const init = { method: 'POST', body: 'x'.repeat(MB + 1), headers: { 'content-length': '1' } };
    expect(await (await testMock().fetch(HUB + path, init)).json()).toMatchObject(form);
  });

  test('that asks for a copy of a sandbox must be JSON', async () => {
    const response = await testMock().fetch('/_mock/sandboxes', { method: 'POST', body: 'copy_of=default' });
    expect(await outcome(response)).toEqual([400, expect.stringContaining('not JSON')]);
  });

  test.each(['x'.repeat(MB), nested(100), JSON.stringify([`"${nested(200)}`])])(
    'at the limit is read: %#',
    async (body) => {
      const response = await testMock().fetch('/_mock/sandboxes', { method: 'POST', body });
      expect(response.status).toBe(201);
    },
  );
});

describe.each([
  ['<!DOCTYPE a><a/>', 400, 'DOCTYPE'],
  [`${'<a>'.repeat(101)}${'</a>'.repeat(101)}`, 400, '100 deep'],
  [`<a>${' '.repeat(MB)}</a>`, 413, '1 MB'],
])('XML over a limit: %#', (xml, status, limit) => {
  test.each([`${HUB}/trust/saml2/http-redirect/sso/1004`, `${HUB}/trust/saml2/http-redirect/slo/1004`])(
    'is refused at %s',
    async (url) => {
      const query = new URLSearchParams({ SAMLRequest: deflateRawSync(xml).toString('base64') });
      const response = await testMock().fetch(`${url}?${query}`);
      expect(await outcome(response)).toEqual([status, expect.stringContaining(limit)]);
    },
  );

  test.each([`${HUB}/access/idp`, '/sp/expenses/acs', '/sp/intranet/signin-wsfed'])(
    'is refused at %s',
    async (url) => {
      const fields = url.includes('wsfed') ? { wa: 'wsignin1.0', wresult: xml } : { SAMLResponse: btoa(xml) };
      const response = await testMock().fetch(url, { method: 'POST', body: new URLSearchParams(fields) });
      expect(await outcome(response)).toEqual([status, expect.stringContaining(limit)]);
    },
  );
});

describe('what never expires has a cap', () => {
  test('sandboxes', async () => {
    const { control } = testMock();
    const first = await control.createSandbox();
    await repeat(999, control.createSandbox);
    await expect(control.createSandbox()).rejects.toThrow('limit of 1000 sandboxes');
    await first.dispose();
    await control.createSandbox();
  });

  test('added users, who can still be changed', async () => {
    const { control, runtime } = testMock();
    const user = await control.addUser({ username: 'first', email: 'first@acme.example' });
    const [sandbox, tenant] = [runtime.sandboxes.get('default'), runtime.world.tenants.get('hub')];
    for (let id = 1001; id < 11_000; id += 1)
      directory.users.save(
        { sandbox, tenant, party: 'idp/hub', now: 0 },
        { ...user, id, username: `u${id}`, email: `${id}@a.example` },
      );
    await expect(control.addUser({ username: 'last', email: 'last@acme.example' })).rejects.toThrow(
      'limit of 10000 added users',
    );
    expect(await control.updateUser('first', { title: 'Chief' })).toMatchObject({ title: 'Chief' });
  });

  test('armed faults', async () => {
    const { control } = testMock();
    await repeat(1000, () => control.armFault('wrong-state'));
    await expect(control.armFault('wrong-state')).rejects.toThrow('limit of 1000 armed faults');
  });

  test('environment variables', async () => {
    const api = await apiClient(testMock());
    const add = (index) => api.post('/api/2/hooks/envs', { name: `NAME_${index}`, value: 'a' });
    await repeat(1000, add);
    expect(await add(1000)).toMatchObject({
      status: 409,
      body: { message: expect.stringContaining('limit of 1000') },
    });
  });

  test('key rotations', async () => {
    const key = await createKeyRing(keyFiles(TEST_STATE)).get('hub');
    const { control } = testMock(undefined, { keyStore: { load: async () => key, add: async () => key } });
    await repeat(100, () => control.rotateKeys());
    await expect(control.rotateKeys()).rejects.toThrow('limit of 100 key rotations');
  });
});

test.each([
  ['has no end', (stream) => stream.enqueue(new Uint8Array(MB)), 'limit of 20 MB'],
  ['breaks off', (stream) => stream.error(new Error('reset')), 'broke off'],
])("an outside party's reply that %s is a 424", async (_, pull, cause) => {
  const mock = testMock(
    ({ tenants }) =>
      (tenants.hub.apps.find(({ header }) => header).header.upstream_url = 'http://localhost:8080'),
    { fetch: async () => new Response(new ReadableStream({ pull })) },
  );
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1007`);
  expect(await browser.click('local.user')).toMatchObject({
    status: 424,
    html: expect.stringContaining(cause),
  });
});
