import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { expect, onTestFinished, test } from 'vitest';
import { findChromium } from '../../../scripts/chromium.js';
import { createControl } from '../../control/client.ts';
import { TEST_STATE } from '../../testing/test-mock.ts';
import { startServer } from '../node/server.ts';
import { startCli } from '../proxy/testing/commands.ts';
import { outsideServer, worldAt } from '../proxy/testing/outside.ts';
import { scratchFolder } from '../testing/cli.ts';

/** Runs `launchpath open` with a shell script as its browser. The user's proxy catches all other traffic. */
async function open(script: string, page: string) {
  const mock = await startServer({ port: 0, config: worldAt(), state: TEST_STATE });
  onTestFinished(mock.close);
  const browser = join(scratchFolder(), 'browser');
  writeFileSync(browser, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const env = { CHROMIUM_PATH: browser, ALL_PROXY: (await outsideServer()).url, LAUNCHPATH_URL: mock.url };
  return { control: createControl(mock), ...startCli(['open', page, '--state', TEST_STATE], env) };
}

test("opens a page at the tenant's production address, and stops at Ctrl+C", async () => {
  const script = `exec "${findChromium() ?? chromium.executablePath()}" --headless --no-sandbox --disable-gpu "$@"`;
  const { control, child, ended } = await open(script, 'https://acme.onelogin.test/login');
  const visited = async () => JSON.stringify(await control.trace());
  await expect.poll(visited, { timeout: 40_000 }).toContain('https://acme.onelogin.test/login');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

test('says why the browser did not start', async () => {
  const { ended } = await open('echo "No display" >&2; exit 3', 'https://acme.onelogin.test');
  expect(await ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('ended with 3.\nNo display'),
  });
});

test.each([
  [['acme.onelogin.test'], 2, 'Expected one http or https URL'],
  [[], 1, 'CHROMIUM_PATH is /no/browser, but no such file exists'],
])('refuses %j', async (args, code, text) => {
  const { ended } = startCli(['open', ...args], { CHROMIUM_PATH: '/no/browser' });
  expect(await ended).toMatchObject({ code, stderr: expect.stringContaining(text) });
});
