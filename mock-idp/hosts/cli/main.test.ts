import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../../package.json' with { type: 'json' };
import { runCli, scratchFolder, serveCli } from '../testing/cli.ts';

const certs = async (url) => (await fetch(`${url}/idp/hub/oidc/2/certs`)).json();

test.each(['SIGINT', 'SIGTERM'])(
  'serve answers for the portal and the mock, and stops on %s',
  async (signal) => {
    const { url, child, closed } = await serveCli();
    expect(await (await fetch(`${url}/profile`)).text()).toContain('id="root"');
    expect((await fetch(`${url}/_mock/health`)).status).toBe(200);
    child.kill(signal);
    expect(await closed).toEqual([0, null]);
  },
);

test('--help lists every command, and after a command gives that one alone', () => {
  const commandsIn = (args) => {
    const { status, stdout } = runCli(args);
    expect(status).toBe(0);
    return stdout.match(/(?<=^launchpath )\w+/gm);
  };
  expect(commandsIn(['--help'])).toEqual(['serve', 'check', 'init', 'hook', 'run', 'open', 'audit']);
  expect(commandsIn(['serve', '--help'])).toEqual(['serve']);
});

test("--version prints the package's version", () => {
  expect(runCli(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test('a key is made at first use, kept private, and used again', async () => {
  const state = scratchFolder();
  const first = await certs((await serveCli(['--state', state])).url);
  expect(statSync(join(state, 'keys/hub.json')).mode & 0o777).toBe(0o600);
  expect(await certs((await serveCli(['--state', state])).url)).toEqual(first);
});

test('a port that is in use is named', async () => {
  const { port } = new URL((await serveCli()).url);
  expect(runCli(['serve', '--port', port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Port ${port} is in use`),
  });
});

test('init writes a config that check and serve read, and never overwrites one', async () => {
  const folder = scratchFolder();
  const file = join(folder, 'launchpath.yaml');
  runCli(['init'], folder);
  expect(readFileSync(file, 'utf8')).toMatch(/^# yaml-language-server: \$schema=.*config\.schema\.json\n/);
  expect(JSON.parse(runCli(['check', file]).stdout).tenants.acme.users).toHaveLength(1);
  const { url } = await serveCli(['--config', file]);
  expect((await fetch(`${url}/idp/acme/login`)).status).toBe(200);

  writeFileSync(file, 'mine');
  expect(runCli(['init'], folder).status).toBe(1);
  expect(readFileSync(file, 'utf8')).toBe('mine');
});

test('beside a launchpath.yaml, a bare check reads it, and a bare serve says that it does not', async () => {
  const folder = scratchFolder();
  runCli(['init'], folder);
  expect(Object.keys(JSON.parse(runCli(['check'], folder).stdout).tenants)).toEqual(['acme']);
  const bare = await serveCli([], folder);
  expect((await fetch(`${bare.url}/idp/hub/login`)).status).toBe(200);
  await expect.poll(bare.output).toMatch(/launchpath\.yaml is not in use.*--config launchpath\.yaml/);
  const named = await serveCli(['--config', 'launchpath.yaml'], folder);
  expect((await fetch(`${named.url}/idp/acme/login`)).status).toBe(200);
  expect(named.output()).not.toContain('not in use');
});

test.each([
  [['serf'], 2, 'no command "serf"'],
  [['serf'], 2, 'See "launchpath --help".'],
  [['serve', '--prot', '1'], 2, '--prot'],
  [['serve', '--prot', '1'], 2, 'See "launchpath serve --help".'],
  [['serve', '--port', 'many'], 2, 'The port is "many"'],
  [['check'], 2, 'Expected one file'],
  [['check', 'missing.yaml'], 1, 'missing.yaml: cannot be read: there is no file at /'],
])('%j fails with its cause', (args, status, cause) => {
  expect(runCli(args, scratchFolder())).toMatchObject({ status, stderr: expect.stringContaining(cause) });
});
