// How the fixture finds, starts and ends its mock.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { mock } from 'node:test';
import { startServer } from '../../mock-idp/hosts/node/server.ts';
import { joinMock } from '../../mock-idp/hosts/playwright/join-mock.ts';
import { leaseFolder } from '../../mock-idp/hosts/playwright/leases.ts';
import { readTarget } from '../../mock-idp/hosts/playwright/options.ts';
import { TEST_STATE } from '../../mock-idp/testing/test-mock.ts';
import { freePort } from '../../scripts/free-port.js';
import { expect, test } from '../support/test.ts';
import { isListening } from '../support/user-project.ts';

const config = { version: 1, tenants: { acme: {} } };
const join = (options, runner = process.pid) =>
  joinMock(readTarget(options, {}, import.meta.dirname), runner);

/** Stands for the process of a run. */
function startRunner() {
  const child = spawn(process.execPath, ['--eval', 'process.stdin.resume()']);
  const closed = once(child, 'close');
  const kill = async () => void (child.kill('SIGKILL'), await closed);
  return { pid: child.pid!, kill, [Symbol.asyncDispose]: kill };
}

test('a mock outlasts the run that started it for one that joined, and ends when that is killed', async () => {
  const port = await freePort();
  await using first = startRunner();
  await using second = startRunner();
  const { url, control } = await join({ port, config }, first.pid);
  await join({ port }, second.pid);
  await control.addUser({ username: 'ada' });
  await first.kill();

  // A whole start and end of another mock gives this one time to notice.
  await using third = startRunner();
  const other = await join({ port: await freePort(), config }, third.pid);
  await third.kill();
  await expect.poll(() => isListening(other.url)).toBe(false);
  expect(await control.users()).toMatchObject([{ username: 'ada' }]);

  await second.kill();
  await expect.poll(() => isListening(url)).toBe(false);
  expect(existsSync(leaseFolder({ port }))).toBe(false);
});

test('a started mock refuses another config, and a missing or wrong token', async () => {
  const port = await freePort();
  await using runner = startRunner();
  const joinWith = (options) => join({ port, ...options }, runner.pid);
  await joinWith({ config, token: 'right' });
  await expect(joinWith({ config: { ...config, tenants: { other: {} } } })).rejects.toThrow('another config');
  await expect(joinWith({})).rejects.toThrow(/no token.*launchpathOptions\.token/);
  await expect(joinWith({ token: 'wrong' })).rejects.toThrow('a wrong token');
});

test('a config that has no effect is reported', async () => {
  const { url, close } = await startServer({ port: 0, state: TEST_STATE });
  await using runner = startRunner();
  const warn = mock.method(console, 'warn', () => {});
  try {
    await join({ port: await freePort(), config }, runner.pid);
    await join({ url });
    expect(warn.mock.callCount()).toBe(0);
    await join({ url, config });
    expect(warn.mock.calls[0].arguments[0]).toContain(`at ${url}, and so ignores launchpathOptions.config.`);
  } finally {
    warn.mock.restore();
    await close();
  }
});

test('a port that another program has is named', async () => {
  const port = await freePort();
  const server = createServer((_, response) => response.end('My app')).listen(port, '127.0.0.1');
  await once(server, 'listening');
  try {
    await expect(join({ url: `http://127.0.0.1:${port}` })).rejects.toThrow(
      new RegExp(`${port} does not answer as Launchpath.*My app.*launchpathOptions.port`),
    );
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test('a config that cannot be read is named', async () => {
  await expect(join({ port: await freePort(), config: 'absent.yaml' })).rejects.toThrow(
    /did not start.*absent\.yaml.*cannot be read/s,
  );
});

test('an address that the fixture cannot serve has to be up already', async () => {
  await expect(join({ url: `https://localhost:${await freePort()}` })).rejects.toThrow(
    'Run "launchpath serve" there first',
  );
});

test('a certificate that Node does not trust is named', async () => {
  const { url, close } = await startServer({ port: 0, https: true, state: TEST_STATE });
  await expect(join({ url }).finally(close)).rejects.toThrow('Name its file in NODE_EXTRA_CA_CERTS');
});
