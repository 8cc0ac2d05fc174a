import { expect, test } from 'vitest';
import { createControl } from '../../control/client.ts';
import { serveCli } from '../testing/cli.ts';
import { withHost } from '../testing/with-host.ts';
import { serverHostGuard } from './exposure.ts';

test('an unknown Host is refused, by mock and portal alike, with the flag that allows it', async () => {
  const { url, output } = await serveCli(['--allow-host', 'mock.test']);
  for (const path of ['/', '/_mock/health', '/idp/hub/login']) {
    expect(await withHost(url + path, 'other.test:80')).toEqual([
      403,
      expect.stringContaining('--allow-host other.test'),
    ]);
  }
  expect(await withHost(`${url}/_mock/health`, 'MOCK.test:80')).toEqual([200, '{"status":"ok"}']);
  expect(output()).not.toContain('token');
});

test('off loopback, the control API needs the token that is printed', async () => {
  const server = await serveCli(['--host', '0.0.0.0']);
  const url = `http://127.0.0.1:${new URL(server.url).port}`;
  const [, token] = /Control API token: (\w{32})/.exec(server.output());
  await expect(createControl({ url }).users()).rejects.toThrow('needs its token');
  expect(await createControl({ url, token }).users()).toHaveLength(4);
  expect((await fetch(`${url}/idp/hub/login`)).status).toBe(200);
});

test.each([
  ['localhost', '[::1]:3000', true],
  ['localhost', 'hub.localhost', true],
  ['localhost', 'localhost.other.test', false],
  ['localhost', 'other.test@localhost', false],
  ['localhost', '192.0.2.1', false],
  ['localhost', undefined, false],
  ['0.0.0.0', '192.0.2.1:3000', true],
  ['0.0.0.0', 'other.test', false],
])('listening on %s, the Host %s is allowed: %s', (host, header, allowed) => {
  expect(serverHostGuard(host, [])(header) === undefined).toBe(allowed);
});
